using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Notation;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Fuzzing;

/// <summary>Dice notation: what is read reads the same from its canonical form, and rolls within its bounds.</summary>
internal sealed class NotationTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            "d20+5 to hit",
            "/roll 2D6 + 3 # für Zoë",
            "4d6kh3; 5d6!ro=1dh1dl1; 2d20kl",
            "6#4d6dl1",
            "3x d20 adv",
            "8d10cs>=7f<=1",
            "3d6!!>=5 + 2d6!p - d4rr=1",
            "(d6*10+d6)/max(1,d4-1) - min(d8,-d8)",
            "4dF + d% + d{1,1,-2}",
            "2d6[fire] + 1d4 [cold] dis",
            "pick:6:49; shuffle:52",
            "２ｗ６ × 3 − 1",
            "1000d1000000*1000"
        );

    public override void Run(byte[] input)
    {
        string typed = Encoding.UTF8.GetString(input);
        _ = DiceRoll.LooksLikeDice(typed);
        var read = DiceRoll.Parse(typed);
        string said = read.Ok ? read.Value.Canonical : read.Refusal.Text;
        Assert.True(WireText.IsClean(said), $"It would not fit a line: {said}");
        if (!read.Ok)
        {
            return;
        }

        var again = DiceRoll.ReadCanonical(said);
        Assert.True(again is not null, $"The canonical form does not read as itself: {said}");
        var results = read.Value.Roll(new DrawRandom(input));
        Assert.Equal(results, again.Roll(new DrawRandom(input)));

        var formulas = read.Value.Parts.SelectMany(part => Enumerable.Repeat(part.Formula, part.Times));
        foreach (var (formula, result) in formulas.Zip(results))
        {
            var bounds = Bounds.Of(formula);
            Assert.InRange(result.Value, bounds.Least, bounds.Most);
            Assert.InRange(Encoding.UTF8.GetByteCount(result.Detail), 1, NotationLimits.DetailLength);
        }
    }
}

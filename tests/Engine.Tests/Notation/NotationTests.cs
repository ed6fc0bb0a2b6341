using Fairdice.Engine.Fairness;
using Fairdice.Engine.Notation;

namespace Fairdice.Engine.Tests.Notation;

public sealed class NotationTests
{
    [Theory]
    [InlineData("2d20kh1+4 # für Zoë", "1751208CFBB7BCB0A16F6B711D24DA0AB01BB4748EAF84F46C963AF3220B492A", 21)]
    [InlineData("3d6! # alone on telnet", "5D2FC04D573CD7E1A205DD6EFD2834D789D436DFB3EBB5C937E7FF62D6370C81", 16)]
    public void A_known_key_gives_its_known_total(string canonical, string key, int total)
    {
        var results = DiceRoll.ReadCanonical(canonical)!.Roll(new DrawRandom(Convert.FromHexString(key)));
        Assert.Equal(total, Assert.Single(results).Value);
    }

    [Theory]
    [InlineData("d20")]
    [InlineData("1d20 +5")]
    [InlineData("1d20 to hit")]
    [InlineData("1d20 #  two spaces")]
    [InlineData("4d6kh3!")]
    public void A_ledger_holds_no_other_spelling(string text)
    {
        Assert.True(DiceRoll.Parse(text).Ok);
        Assert.Null(DiceRoll.ReadCanonical(text));
    }

    [Theory]
    [InlineData("2d6", true)]
    [InlineData("/roll D20 adv", true)]
    [InlineData("6#4d6r1", true)]
    [InlineData("max(4dF, 0)", true)]
    [InlineData("deal", false)]
    [InlineData("15", false)]
    public void A_bare_line_is_known_for_dice(string line, bool expected) =>
        Assert.Equal(expected, DiceRoll.LooksLikeDice(line));
}

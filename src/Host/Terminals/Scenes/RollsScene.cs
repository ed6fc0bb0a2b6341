using Fairdice.Engine.Notation;
using Fairdice.Engine.Rolls;
using Fairdice.Engine.Rules;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>A <c>rolls</c> table.</summary>
internal sealed class RollsScene(TableObserver table) : Scene(table)
{
    private const int Recalled = 5;

    private int _told;

    // Anyone may roll at any time, so it is never this player's turn.
    public override string? Wanted => null;

    private IReadOnlyList<Roll> Rolls => (Table.View as RollsView)?.Rolls ?? [];

    private IEnumerable<Passage> Hint =>
        Table.Seat == 0 ? [] : [Passage.Say("Type dice, such as `2d6` or `d20+5 to hit`. `leave` ends the game.")];

    public override IEnumerable<Passage> Tell(TableEvent line)
    {
        if (IsLastSeating(line))
        {
            return Hint;
        }

        if (_told == Rolls.Count)
        {
            return [];
        }

        _told = Rolls.Count;
        return [.. Describe(Rolls[^1]), .. Draw(Rolls[^1])];
    }

    public override IEnumerable<Passage> Look() => [.. Rolls.TakeLast(Recalled).SelectMany(Describe), .. Hint];

    public override string? Interpret(string typed)
    {
        if (!DiceRoll.LooksLikeDice(typed) && !StartsWithAny(typed, "roll"))
        {
            return null;
        }

        // This game wants its dice in one word, which `2d6 + 3` can be made into. It refuses the rest by itself.
        bool isPlainRoll = !typed.Contains('#', StringComparison.Ordinal);
        if (isPlainRoll && DiceRoll.Parse(typed).Value is { } dice && RollSpec.Parse(dice.Formula).Ok)
        {
            return WireText.Words($"roll {dice.Formula}", dice.Label);
        }

        return WireText.Words("roll", Typing.WithoutCommand(Typing.Tidy(typed)));
    }

    private static IEnumerable<Passage> Draw(Roll roll) =>
        RollSpec.Parse(roll.Spec).Value is { IsShuffle: false } spec
            ? DicePicture.Of([.. roll.Values.Select(face => new ShownDie(face, spec.Sides))])
            : [];

    private static List<Run> Sum(Roll roll)
    {
        var spec = RollSpec.Parse(roll.Spec).Value!;
        if (spec.IsShuffle || spec is { Count: 1, Modifier: 0 })
        {
            return [new Run(Decimals.Join(roll.Values), Ink.Strong)];
        }

        string modifier = spec.Modifier switch
        {
            0 => "",
            > 0 => $" + {spec.Modifier}",
            < 0 => $" - {-spec.Modifier}",
        };
        return [$"{string.Join(" + ", roll.Values)}{modifier} = ", new Run(Decimals.Write(roll.Total), Ink.Strong)];
    }

    private IEnumerable<Passage> Describe(Roll roll)
    {
        yield return new Paragraph([$"{Does(roll.Seat, "roll")} {roll.Spec}: ", .. Sum(roll)]) { Hang = "  " };
        if (roll.Label.Length > 0)
        {
            yield return new Quotation(null, roll.Label);
        }
    }
}

using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Rolls;

/// <summary>
/// A <c>rolls</c> table. Anyone may roll at any time; a bot is asked in seat order, after the seat before it has
/// rolled.
/// </summary>
public sealed class RollsView : GameView
{
    private readonly List<Roll> _rolls = [];
    private Asked? _latest;
    private int _ownQueued;
    private int _ownTaken;
    private bool _awaitsValues;

    internal RollsView(TableObserver table)
        : base(table) { }

    /// <summary>Every finished roll, oldest first.</summary>
    public IReadOnlyList<Roll> Rolls => _rolls;

    internal override bool AwaitsMove => !_awaitsValues && _ownQueued == 0 && Seat == NextSeat;

    internal override int MovesTaken => _ownTaken;

    private int NextSeat => _rolls.Count == 0 ? 1 : (_rolls[^1].Seat % Players.Count) + 1;

    internal override void See(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.Accepted:
                _ownQueued++;
                _ownTaken++;
                break;
            case TableEvent.Draw draw:
                Begin(draw);
                break;
            case TableEvent.GameLine { Verb: "rolled" } rolled:
                int[] numbers =
                [
                    .. rolled.Arguments.Split(' ').Select(word => Decimals.Read(word, 0, RollSpec.MaxSides) ?? 0),
                ];
                Finish(numbers[0], numbers[1..]);
                break;
        }
    }

    internal override IEnumerable<string> Narrate(TableEvent line)
    {
        if (line is TableEvent.Seated seated && seated.Seat == Table.Size && Seat > 0)
        {
            yield return "Type `roll 2d6`, `roll d20 to hit` or `roll shuffle:52`. `closing` ends the game and gets its receipt.";
        }

        if (line is TableEvent.GameLine { Verb: "rolled" } && _rolls is [.., var roll] && _latest is { } asked)
        {
            string roller = roll.Seat == Seat ? "You" : Table.NameOf(roll.Seat);

            // The roller's words come last, so that none of them can be taken for the result.
            yield return $"{roller} rolled {roll.Spec}: {Sum(roll, asked.Spec)}{Quote(roll.Label)}";
        }
    }

    private static string Sum(Roll roll, RollSpec spec)
    {
        string values = Decimals.Join(roll.Values);
        string total = Decimals.Write(roll.Total);
        return spec switch
        {
            { Modifier: > 0 } => $"{values} + {spec.Modifier} = {total}",
            { Modifier: < 0 } => $"{values} - {-spec.Modifier} = {total}",
            { IsShuffle: false, Count: > 1 } => $"{values} = {total}",
            _ => values,
        };
    }

    // A stored table, or an older server, takes `+ 3` for a label.
    private static string Quote(string label)
    {
        if (label.Length == 0)
        {
            return "";
        }

        return RollLabel.ReadsAsDice(label) ? $", not counting the label \"{label}\"" : $", labelled \"{label}\"";
    }

    private void Begin(TableEvent.Draw draw)
    {
        if (_awaitsValues || ReadPurpose(draw.Purpose) is not { } asked)
        {
            return;
        }

        _latest = asked;
        _awaitsValues = true;
        if (asked.Seat != Seat)
        {
            return;
        }

        // A roll that had to wait was counted when it was accepted.
        if (_ownQueued > 0)
        {
            _ownQueued--;
        }
        else
        {
            _ownTaken++;
        }
    }

    private Asked? ReadPurpose(string purpose)
    {
        string[] words = purpose.Split(' ', 3);
        if (words.Length < 2 || Decimals.Read(words[0], 1, Players.Count) is not { } seat)
        {
            return null;
        }

        string label = words.Length > 2 ? words[2] : "";
        return RollSpec.Parse(words[1]).Value is { } spec ? new Asked(seat, words[1], spec, label) : null;
    }

    private void Finish(int number, int[] values)
    {
        if (_latest is not { } asked || !_awaitsValues)
        {
            return;
        }

        _rolls.Add(new Roll(number, asked.Seat, asked.Text, asked.Label, values, values.Sum() + asked.Spec.Modifier));
        _awaitsValues = false;
    }

    private sealed record Asked(int Seat, string Text, RollSpec Spec, string Label);
}

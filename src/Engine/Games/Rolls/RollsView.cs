using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Rolls;

/// <summary>A <c>rolls</c> table. Anyone may roll at any time; a bot is asked in seat order, after the seat before it has rolled.</summary>
public sealed class RollsView : GameView
{
    private readonly List<Roll> _rolls = [];
    private (int Seat, string Text, RollSpec Spec, string Label)? _owed;
    private int[]? _audited;
    private int _ownQueued;
    private int _ownTaken;
    private bool _awaitsValues;

    internal RollsView(TableObserver table)
        : base(table) { }

    /// <summary>Every finished roll, oldest first.</summary>
    public IReadOnlyList<Roll> Rolls => _rolls;

    internal override bool AwaitsMove =>
        !_awaitsValues && _ownQueued == 0 && Seat == (_rolls.Count == 0 ? 1 : (_rolls[^1].Seat % Players.Count) + 1);

    internal override int MovesTaken => _ownTaken;

    internal override void See(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.Accepted:
                (_ownQueued, _ownTaken) = (_ownQueued + 1, _ownTaken + 1);
                break;
            case TableEvent.Draw draw:
                Begin(draw);
                break;
            case TableEvent.GameLine { Verb: "rolled" } rolled:
                Finish([.. rolled.Arguments.Split(' ').Select(word => Decimals.Read(word, 0, RollSpec.MaxSides) ?? 0)]);
                break;
        }
    }

    internal override void Audit(int number, string purpose, DrawRandom random) => _audited = _owed?.Spec.Roll(random);

    internal override IEnumerable<string> Narrate(TableEvent line)
    {
        if (line is TableEvent.Seated seated && seated.Seat == Table.Size && Seat > 0)
        {
            yield return "Type `roll 2d6`, `roll d20 to hit` or `roll shuffle:52`. `closing` ends the game and gets its receipt.";
        }
        else if (
            line is TableEvent.GameLine { Verb: "rolled" }
            && _rolls is [.., var roll]
            && _owed is { Spec: var spec }
        )
        {
            string total =
                spec.IsShuffle || (spec.Count == 1 && spec.Modifier == 0) ? "" : $" = {Decimals.Write(roll.Total)}";
            string label = roll.Label.Length == 0 ? "" : $" ({roll.Label})";
            yield return $"{(roll.Seat == Seat ? "You" : Table.NameOf(roll.Seat))} rolled {roll.Spec}{label}: {Decimals.Join(roll.Values)}{total}";
        }
    }

    private void Begin(TableEvent.Draw draw)
    {
        string[] words = draw.Purpose.Split(' ', 3);
        if (
            _awaitsValues
            || words.Length < 2
            || Decimals.Read(words[0], 1, Players.Count) is not { } seat
            || RollSpec.Parse(words[1]).Value is not { } spec
        )
        {
            Fraud = $"draw {draw.Number} is not a roll that a player could have asked for now";
            return;
        }

        (_owed, _awaitsValues) = ((seat, words[1], spec, words.Length > 2 ? words[2] : ""), true);
        if (seat == Seat)
        {
            (_ownQueued, _ownTaken) = _ownQueued > 0 ? (_ownQueued - 1, _ownTaken) : (0, _ownTaken + 1);
        }
    }

    private void Finish(int[] numbers)
    {
        int[] values = numbers[1..];
        if (
            !_awaitsValues
            || _owed is not { } owed
            || numbers[0] != _rolls.Count + 1
            || values.Length != owed.Spec.Count
            || (Table.IsAudited && _audited?.SequenceEqual(values) != true)
        )
        {
            Fraud = $"the values of roll {_rolls.Count + 1} are not those that its draw gives";
            return;
        }

        _rolls.Add(new Roll(numbers[0], owed.Seat, owed.Text, owed.Label, values, values.Sum() + owed.Spec.Modifier));
        (_awaitsValues, _audited) = (false, null);
    }
}

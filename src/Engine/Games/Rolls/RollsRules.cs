using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Rolls;

/// <summary>Any player rolls at any time. Rolls asked for while a draw is owed wait their turn.</summary>
internal sealed class RollsRules : IRules
{
    public const int MaxLabelLength = 200;
    public const int MaxQueuedPerSeat = 1000;

    // A pick shuffles all of its items, about 20 ms for a million. This keeps any table's replay within seconds.
    public const long MaxShuffledItems = 100_000_000;

    private readonly Queue<(int Seat, RollSpec Spec, string Purpose)> _asked = new();
    private readonly Dictionary<int, int> _queuedBySeat = [];
    private long _shuffledItems;
    private int _rolled;

    public IEnumerable<int> Awaited => [];

    public bool IsOver => false;

    public string Result => Decimals.Write(_rolled);

    public void Start(IReferee referee) { }

    public Refusal? Apply(int seat, Move move, IReferee referee)
    {
        if (move.Verb != "roll" || move.Arguments.Length == 0)
        {
            return Refusal.Syntax("expected `roll SPEC [LABEL]`, such as `roll 2d6`; `help rolls` says more");
        }

        var (specText, label) = Split(move);
        var parsed = RollSpec.Parse(specText);
        if (!parsed.Ok)
        {
            return parsed.Refusal;
        }

        var spec = parsed.Value;
        if (CheckLimits(seat, spec, label, referee) is { } refusal)
        {
            return refusal;
        }

        _asked.Enqueue((seat, spec, WireText.Words($"{seat} {specText}", label)));
        _queuedBySeat[seat] = _queuedBySeat.GetValueOrDefault(seat) + 1;
        _shuffledItems += spec.IsShuffle ? spec.Sides : 0;
        if (referee.IsDrawOwed)
        {
            referee.Accept();
        }
        else
        {
            referee.Draw(_asked.Peek().Purpose);
        }

        return null;
    }

    public Refusal? RefuseMisreading(Move move)
    {
        var (specText, label) = Split(move);
        bool isLabelledRoll = move.Verb == "roll" && label.Length > 0 && RollSpec.Parse(specText).Ok;
        return isLabelledRoll ? RollLabel.Refuse(specText, label) : null;
    }

    // Only a pick can shuffle more than 500 items.
    public bool IsQuick(Move? move)
    {
        bool asksForPick = move?.Arguments.StartsWith("pick", StringComparison.OrdinalIgnoreCase) == true;
        bool owesLongShuffle =
            _asked.TryPeek(out var owed) && owed.Spec is { IsShuffle: true, Sides: > RollSpec.MaxValues };
        return !asksForPick && !owesLongShuffle;
    }

    public void TakeDraw(DrawRandom random, IReferee referee)
    {
        var (seat, spec, _) = _asked.Dequeue();
        _queuedBySeat[seat]--;
        _rolled++;
        referee.Tell(new TableEvent.GameLine("rolled", $"{_rolled} {Decimals.Join(spec.Roll(random))}"));
        if (_asked.TryPeek(out var next))
        {
            referee.Draw(next.Purpose);
        }
    }

    private static (string Spec, string Label) Split(Move move)
    {
        string[] words = move.Arguments.Split(' ', 2, StringSplitOptions.TrimEntries);
        return (words[0].ToLowerInvariant(), words.Length > 1 ? words[1] : "");
    }

    private Refusal? CheckLimits(int seat, RollSpec spec, string label, IReferee referee)
    {
        if (label.Length > MaxLabelLength)
        {
            return new Refusal(ErrorCodes.TooLong, $"a label may hold at most {MaxLabelLength} characters");
        }

        if (referee.DrawsLeft < _asked.Count)
        {
            return TableLimits.Reached;
        }

        if (_queuedBySeat.GetValueOrDefault(seat) == MaxQueuedPerSeat)
        {
            return Refusal.Limit($"a player may have {MaxQueuedPerSeat} rolls waiting");
        }

        if (spec.IsShuffle && _shuffledItems + spec.Sides > MaxShuffledItems)
        {
            return Refusal.Limit($"a table shuffles at most {MaxShuffledItems} items in all");
        }

        return null;
    }
}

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

        string[] words = move.Arguments.Split(' ', 2, StringSplitOptions.TrimEntries);
        string specText = words[0].ToLowerInvariant();
        string label = words.Length > 1 ? words[1] : "";
        var spec = RollSpec.Parse(specText);
        if ((spec.Refusal ?? CheckLimits(seat, spec.Value!, label, referee)) is { } refusal)
        {
            return refusal;
        }

        _asked.Enqueue((seat, spec.Value!, WireText.Words($"{seat} {specText}", label)));
        _queuedBySeat[seat] = _queuedBySeat.GetValueOrDefault(seat) + 1;
        _shuffledItems += spec.Value!.IsShuffle ? spec.Value.Sides : 0;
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

    // Only a pick can shuffle more than 500 items.
    public bool IsQuick(Move? move) =>
        move?.Arguments.StartsWith("pick", StringComparison.OrdinalIgnoreCase) != true
        && !(_asked.TryPeek(out var owed) && owed.Spec is { IsShuffle: true, Sides: > RollSpec.MaxValues });

    public void TakeDraw(DrawRandom random, IReferee referee)
    {
        var (seat, spec, _) = _asked.Dequeue();
        _queuedBySeat[seat]--;
        referee.Tell(new TableEvent.GameLine("rolled", $"{++_rolled} {Decimals.Join(spec.Roll(random))}"));
        if (_asked.TryPeek(out var next))
        {
            referee.Draw(next.Purpose);
        }
    }

    private Refusal? CheckLimits(int seat, RollSpec spec, string label, IReferee referee) =>
        label.Length > MaxLabelLength
            ? new Refusal(ErrorCodes.TooLong, $"a label may hold at most {MaxLabelLength} characters")
        : referee.DrawsLeft < _asked.Count ? TableLimits.Reached
        : _queuedBySeat.GetValueOrDefault(seat) == MaxQueuedPerSeat
            ? Refusal.Limit($"a player may have {MaxQueuedPerSeat} rolls waiting")
        : spec.IsShuffle && _shuffledItems + spec.Sides > MaxShuffledItems
            ? Refusal.Limit($"a table shuffles at most {MaxShuffledItems} items in all")
        : null;
}

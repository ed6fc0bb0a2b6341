using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Checking.Games;

/// <summary>Another player's roll shows only as its draw begins, so every roll joins the shadow game there.</summary>
internal sealed class RollsShadow(TableObserver table, Ruleset ruleset, Intent intent) : Shadow(table, ruleset)
{
    public static readonly string[] Verbs = ["rolled"];

    private readonly Queue<string> _ownWaiting = new();

    public override void See(TableEvent line)
    {
        if (line is TableEvent.Accepted accepted)
        {
            _ownWaiting.Enqueue(accepted.Message);
            return;
        }

        base.See(line);
    }

    protected override (int Seat, string Move)? MoveShownBy(TableEvent line)
    {
        if (line is not TableEvent.Draw draw || draw.Purpose.Split(' ', 2) is not [var roller, var roll])
        {
            return null;
        }

        int seat = Decimals.Read(roller) ?? 0;
        ThrowIf(
            seat == Table.Seat && !WasAskedFor(roll),
            $"it rolled {Quote(roll)} for this player, who asked for no such roll"
        );
        return (seat, $"roll {roll}");
    }

    protected override string Complain(TableEvent line, TableEvent? due) =>
        (line, due) is (TableEvent.GameLine, TableEvent.GameLine rolled)
            ? $"the values of roll {rolled.Arguments.Split(' ')[0]} are not those that its draw gives"
            : base.Complain(line, due);

    private static string RollOf(string move) =>
        move.Split(' ', 3, StringSplitOptions.TrimEntries) is [_, var spec, .. var label]
            ? WireText.Words(spec.ToLowerInvariant(), label.FirstOrDefault())
            : "";

    private bool WasAskedFor(string roll) =>
        _ownWaiting.TryDequeue(out string? waiting)
            ? RollOf(waiting) == roll
            : intent.Claim(sent => RollOf(sent) == roll);
}

using Fairdice.Engine.Tables;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>Answers <c>presence request</c> at one table, and keeps those who follow it up to date.</summary>
internal sealed class PresenceFeed(string game, TimeProvider time)
{
    private static readonly Refusal Malformed = Refusal.Syntax(
        "expected `presence request` or `presence request follow`"
    );

    private readonly HashSet<Caller> _followers = [];
    private Rollcall? _told;

    public TableReply Answer(Table table, Caller caller, Move request, bool isWatching)
    {
        var asked = request with { Arguments = string.Join(' ', Words(request.Arguments)) };
        if (asked != PresenceLine.AskOnce && asked != PresenceLine.Follow)
        {
            return Malformed;
        }

        var rollcall = table.CallRoll();
        bool isOutsider = !isWatching && table.RoleOf(caller.Name) == Role.None;
        if (isOutsider)
        {
            return Write(table.IsListed ? rollcall : rollcall.WithoutNames);
        }

        if (asked == PresenceLine.Follow)
        {
            _followers.Add(caller);
            _told ??= rollcall;
        }

        return Write(rollcall);
    }

    /// <summary>Addresses what the table's last step has changed.</summary>
    public void Address(Table table, List<Delivery> deliveries, Listeners listeners)
    {
        if (_followers.Count == 0 || table.Stage == Stage.Closed)
        {
            _told = null;
            return;
        }

        DropLeavers(table, listeners);
        var rollcall = table.CallRoll();
        Address(rollcall.ChangesSince(_told!), deliveries, except: null);
        _told = rollcall;
    }

    public void AddressRematch(Caller maker, List<Delivery> deliveries)
    {
        Address([new PresenceLine.Rematch(maker.Name)], deliveries, except: maker);
        _followers.Clear();
    }

    public bool IsFollowedBy(Caller caller) => _followers.Contains(caller);

    public void Remove(Caller caller) => _followers.Remove(caller);

    private static string[] Words(string text) =>
        text.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private void DropLeavers(Table table, Listeners listeners) =>
        _followers.RemoveWhere(caller =>
            table.RoleOf(caller.Name).HasFlag(Role.Former) && !listeners.IsWatching(caller)
        );

    private TableReply Write(Rollcall rollcall) =>
        TableReply.Answer([.. rollcall.Lines.Select(line => line.ToEvent(time.GetUtcNow()))]);

    private void Address(List<PresenceLine> lines, List<Delivery> deliveries, Caller? except)
    {
        // A connection that was replaced is never reported as having left.
        _followers.RemoveWhere(caller => caller.IsGone);
        foreach (var line in lines)
        {
            var output = new TableOutput.Line(game, line.ToEvent(time.GetUtcNow()));
            var readers = _followers.Where(caller => caller != except);
            deliveries.AddRange(readers.Select(caller => new Delivery(caller.Client, output)));
        }
    }
}

using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;

namespace Fairdice.Host.Live.Admin;

/// <summary>Carries out the operator's orders on this node. It may block on the store.</summary>
internal sealed class Steward(
    Visitors visitors,
    HouseRules rules,
    BanList bans,
    Troubles troubles,
    ServerMetrics metrics,
    ActivityLog activity
)
{
    public NodeReply Obey(NodeOrder order, string node)
    {
        int reached = Act(order, node);
        var reply = new NodeReply(StatusOf(node)) { Reached = reached, TakesConnections = !rules.TakesNoConnections };
        return order.Kind == OrderKind.Who
            ? reply with
            {
                Players = [.. visitors.Players],
                Addresses = [.. visitors.Addresses],
            }
            : reply;
    }

    private int Act(NodeOrder order, string node)
    {
        switch (order.Kind)
        {
            case OrderKind.Say:
                return visitors.Announce(order.Argument);
            case OrderKind.Kick:
                return visitors.Kick(Suspect.Parse(order.Argument).Value!);
            case OrderKind.DrainNode when order.Argument == node:
                rules.TakesNoConnections = true;
                return visitors.SendAllAway();
            case OrderKind.LoadBans:
                bans.Load();
                break;
            case OrderKind.Drain:
                rules.OpensNoTables = true;
                break;
            case OrderKind.Undrain:
                rules.OpensNoTables = false;
                rules.TakesNoConnections = false;
                break;
        }

        return 0;
    }

    private NodeRow StatusOf(string node) =>
        new(node, Health())
        {
            Version = typeof(Steward).Assembly.GetName().Version?.ToString(3),
            Started = activity.Started,
            Connections = metrics.Read("connections"),
            Players = visitors.Players.Count(),
            MemoryMb = metrics.Read("memory_bytes") >> 20,
        };

    private string Health()
    {
        var notes = troubles.Current.Select(trouble => trouble.Summary).ToList();
        if (rules.OpensNoTables)
        {
            notes.Add("draining");
        }

        if (rules.TakesNoConnections)
        {
            notes.Add("takes no connections");
        }

        return notes.Count == 0 ? "ok" : string.Join(", ", notes);
    }
}

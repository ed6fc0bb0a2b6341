using Fairdice.Engine.Tables;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>The connections that hear one table, and which of its lines each of them gets.</summary>
internal sealed class Listeners(long id, Table table)
{
    private readonly Dictionary<Caller, Viewer> _viewers = [];
    private readonly Dictionary<string, Caller> _members = new(Names.Comparer);

    public bool IsWatching(Caller caller) =>
        _viewers.TryGetValue(caller, out var viewer) && viewer.Audience.HasFlag(Audience.Watchers);

    /// <summary>Makes this the connection for its name. A spectator who asks for a seat hears the table as a player from then on.</summary>
    public void Attach(Caller caller)
    {
        if (_members.TryGetValue(caller.Name, out var older) && older != caller)
        {
            _viewers.Remove(older);
        }

        var viewer = table.ViewerOf(caller.Name);
        bool keepsWatching = IsWatching(caller) && !table.RoleOf(caller.Name).HasFlag(Role.Player);
        (_members[caller.Name], _viewers[caller]) = (
            caller,
            keepsWatching ? viewer with { Audience = viewer.Audience | Audience.Watchers } : viewer
        );
    }

    public void Watch(Caller caller)
    {
        var viewer = _viewers.GetValueOrDefault(caller);
        _viewers[caller] = viewer with { Audience = viewer.Audience | Audience.Watchers };
    }

    /// <summary>True if this was the connection for its name.</summary>
    public bool Detach(Caller caller)
    {
        _viewers.Remove(caller);
        return _members.GetValueOrDefault(caller.Name) == caller && _members.Remove(caller.Name);
    }

    public bool HasConnection(string name) => _members.ContainsKey(name);

    /// <summary>Addresses the lines from an index on to everyone whom they are for, or to one listener who has missed them.</summary>
    public void Address(int from, List<Delivery> deliveries, Caller? only = null)
    {
        for (int index = from; index < table.History.Count; index++)
        {
            var line = new TableOutput.Line(table.Setup.Game, table.History[index]) { Reach = (id, index + 1) };
            foreach (var (caller, viewer) in _viewers)
            {
                if ((only ?? caller) == caller && table.History.Reaches(index, viewer))
                {
                    deliveries.Add(new Delivery(caller.Client, line));
                }
            }
        }
    }
}

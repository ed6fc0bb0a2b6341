using Fairdice.Engine.Tables;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// The connections that hear one table, and which of its lines each of them gets. They stay while the table sleeps.
/// </summary>
internal sealed class Listeners(LiveTable live, ServerBudget budget)
{
    // For each listener, since one is enough to keep a sleeping table's shell in memory.
    private const int BytesEach = 1500;
    private const int ViewStepBytes = 16 * 1024;

    private readonly Dictionary<Caller, Listener> _all = [];
    private readonly Dictionary<string, Caller> _members = new(Names.Comparer);
    private long _weighedView;
    private bool _hasNewcomer;

    public bool IsEmpty => _all.Count == 0;

    public bool IsWatching(Caller caller) => _all.TryGetValue(caller, out var listener) && listener.IsWatching;

    public bool HasConnection(string name) => _members.ContainsKey(name);

    /// <summary>
    /// Makes this the connection for its name. A spectator who asks for a seat hears the table as a player from then
    /// on.
    /// </summary>
    public void Attach(Caller caller, Table table)
    {
        if (_members.TryGetValue(caller.Name, out var older) && older != caller)
        {
            Detach(older);
        }

        var listener = Add(caller);
        listener.IsWatching &= !table.RoleOf(caller.Name).HasFlag(Role.Player);
        listener.Viewer = table.ViewerOf(caller.Name);
        _members[caller.Name] = caller;
    }

    public void Watch(Caller caller) => Add(caller).IsWatching = true;

    /// <summary>True if this was the connection for its name.</summary>
    public bool Detach(Caller caller)
    {
        if (_all.Remove(caller, out var listener))
        {
            listener.Holding.Dispose();
            caller.StopHearing(live);
        }

        return _members.GetValueOrDefault(caller.Name) == caller && _members.Remove(caller.Name);
    }

    public void Detach(string name)
    {
        if (_members.TryGetValue(name, out var caller))
        {
            Detach(caller);
        }
    }

    public void DetachAll(Func<Caller, bool> which)
    {
        foreach (var caller in _all.Keys.Where(which).ToList())
        {
            Detach(caller);
        }
    }

    /// <summary>
    /// Doors narrate a table to people and spectators, from a view of the game that each of them keeps.
    /// </summary>
    public void Weigh(Table table)
    {
        if (table.ViewWeight < _weighedView + ViewStepBytes && !_hasNewcomer)
        {
            return;
        }

        _weighedView = table.ViewWeight;
        _hasNewcomer = false;
        foreach (var listener in _all.Values)
        {
            bool keepsView = listener.IsWatching || listener.Viewer.Member?.Mode == JoinMode.Person;
            listener.Holding.Resize(BytesEach + (keepsView ? _weighedView : 0));
        }
    }

    /// <summary>Finds each member again, in a table that has been rebuilt.</summary>
    public void Rebind(Table table)
    {
        foreach (var (name, caller) in _members)
        {
            _all[caller].Viewer = table.ViewerOf(name);
        }
    }

    /// <summary>
    /// Addresses the lines from an index on to everyone whom they are for, or to one listener who has missed them.
    /// </summary>
    public void Address(Table table, int from, List<Delivery> deliveries, Caller? only = null)
    {
        for (int index = from; index < table.History.Count; index++)
        {
            var told = table.History.Lines[index];
            var line = new TableOutput.Line(table.Setup.Game, told.Event) { Reach = (live.Id, index + 1) };
            foreach (var (caller, listener) in _all)
            {
                if ((only ?? caller) == caller && listener.Gets(told, index))
                {
                    deliveries.Add(new Delivery(caller.Client, line));
                }
            }
        }
    }

    private Listener Add(Caller caller)
    {
        if (!_all.TryGetValue(caller, out var listener))
        {
            listener = _all[caller] = new Listener(new Holding(caller.ShareOf(budget)));
            listener.Holding.Resize(BytesEach);
            caller.Hear(live);
            _hasNewcomer |= _weighedView > 0;
        }

        return listener;
    }

    private sealed class Listener(Holding holding)
    {
        public Holding Holding => holding;

        public Viewer Viewer { get; set; }

        public bool IsWatching { get; set; }

        public bool Gets(ToldLine line, int index) =>
            Viewer.Gets(line, index) || (IsWatching && (line.Audience & Audience.Watchers) != 0);
    }
}

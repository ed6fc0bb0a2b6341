using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>Teams, spectators and tilesets, and the roster lines that tell of them.</summary>
internal sealed class ToppleLobby : Lobby
{
    public const int MaxSpectators = 50;

    // Someone who leaves a game keeps an entry here, since the receipt names every seat's team.
    private readonly Dictionary<string, Entry> _entries = new(Names.Comparer);
    private readonly List<Entry> _present = [];
    private readonly TeamOrder _order = new();
    private IReadOnlyList<string>? _tilesets;
    private int _tileset;

    private int Spectators => _present.Count(entry => entry.IsSpectating);

    public override Refusal? Apply(string name, Move move, ILobbyTable table)
    {
        var command = ToppleCommand.Parse(move);
        return command.Value switch
        {
            null => command.Refusal,
            ToppleCommand.Hit => base.Apply(name, move, table),
            ToppleCommand.ChooseTeam { Player: { } other } choice when !Names.Same(other, name) => CheckHost(
                name,
                table
            ) ?? Assign(other, choice.Number, table),
            ToppleCommand.PickTileset pick => CheckHost(name, table) ?? Pick(pick.Index, table),
            ToppleCommand.DefineTilesets define => CheckHost(name, table) ?? Define(define.Sets, table),
            _ when !table.IsAdmitted(name) => Refusal.NotAllowed(
                $"only a player may send `{move.Verb}`; to move someone else, send `team TEAM NAME`"
            ),
            ToppleCommand.ChooseTeam choice => Choose(EntryOf(name), choice.Number, table),
            ToppleCommand.Badge badge => Pin(EntryOf(name), badge),
            _ => Spectate(EntryOf(name), table),
        };
    }

    public override void Joined(string name, ILobbyTable table)
    {
        var entry = EntryOf(name);
        if (!Names.IsHouseBot(name))
        {
            Introduction(entry).ToList().ForEach(line => table.Tell(name, line.Wire));
        }

        entry.Team ??= _order.Take([.. _present.Select(other => other.ShownTeam)]);
        entry.IsSpectating =
            entry.IsSpectating && Spectators < MaxSpectators && table.SetSpectating(name, spectating: true) is null;
        _present.Add(entry);
        entry.Lines().ToList().ForEach(line => table.Tell(line.Wire));
    }

    public override void Left(string name, ILobbyTable table)
    {
        if (_entries.GetValueOrDefault(name) is { } entry)
        {
            entry.HasLeft = true;
            if (_present.Remove(entry))
            {
                table.Tell(new ToppleLine.Gone(entry.Name).Wire);
            }
        }
    }

    public override void PresenceChanged(string name, bool isAway, ILobbyTable table)
    {
        if (Find(name) is { } entry)
        {
            entry.IsAway = isAway;
            table.Tell(new ToppleLine.Presence(entry.Name, isAway).Wire);
        }
    }

    public override Terms OptionsOf(string name) => Terms.Empty.With("team", _entries[name].Team!.Value);

    private static Refusal? CheckHost(string name, ILobbyTable table) =>
        table.IsHost(name) ? null : Refusal.NotAllowed("only whoever opened the table may change that");

    private Entry? Find(string name) => _present.Find(entry => Names.Same(entry.Name, name));

    private Entry EntryOf(string name) =>
        _entries.GetValueOrDefault(name) is { HasLeft: false } entry ? entry : _entries[name] = new Entry(name);

    /// <summary>What a newcomer has missed.</summary>
    private IEnumerable<ToppleLine> Introduction(Entry newcomer) =>
        [
            .. _present.SelectMany(entry => entry.Lines()),
            .. _tilesets is null ? [] : new[] { new ToppleLine.TilesetsDefined(_tilesets) },
            .. _tileset == 0 ? [] : new[] { new ToppleLine.TilesetPicked(_tileset) },
            .. newcomer.Badge is null ? [] : new[] { new ToppleLine.Pairing(newcomer.Badge.Sid) },
        ];

    private Refusal? Pin(Entry entry, ToppleCommand.Badge badge)
    {
        if (_present.Contains(entry))
        {
            return Refusal.OutOfOrder("`badge` comes before the digest");
        }

        entry.Badge = badge;
        return null;
    }

    private Refusal? Choose(Entry entry, int team, ILobbyTable table)
    {
        entry.Team = team;
        return entry.IsSpectating ? Spectate(entry, table) : Announce(entry, table);
    }

    private Refusal? Assign(string name, int team, ILobbyTable table)
    {
        if (Find(name) is not { IsSpectating: false } entry)
        {
            return Refusal.OutOfOrder($"{name} has no seat at this table");
        }

        entry.Team = team;
        return Announce(entry, table);
    }

    private Refusal? Spectate(Entry entry, ILobbyTable table)
    {
        var refusal =
            !entry.IsSpectating && Spectators == MaxSpectators
                ? Refusal.Limit($"{MaxSpectators} may spectate at a table; any number may `watch` it")
            : _present.Contains(entry) ? table.SetSpectating(entry.Name, !entry.IsSpectating)
            : null;
        entry.IsSpectating ^= refusal is null;
        return refusal ?? Announce(entry, table);
    }

    // A choice made ahead of the digest is told with the seat.
    private Refusal? Announce(Entry entry, ILobbyTable table)
    {
        if (_present.Contains(entry))
        {
            table.Tell(new ToppleLine.Player(entry.Name, entry.ShownTeam).Wire);
        }

        return null;
    }

    private Refusal? Pick(int index, ILobbyTable table)
    {
        int count = (_tilesets ?? Tilesets.Default).Count;
        if (index >= count)
        {
            return Refusal.Syntax($"the tilesets here are 0 to {count - 1}");
        }

        table.Tell(new ToppleLine.TilesetPicked(_tileset = index).Wire);
        return null;
    }

    private Refusal? Define(IReadOnlyList<string> sets, ILobbyTable table)
    {
        (_tilesets, _tileset) = (sets, 0);
        table.Tell(new ToppleLine.TilesetsDefined(sets).Wire);
        return null;
    }

    private sealed class Entry(string name)
    {
        public string Name => name;

        public int? Team { get; set; }

        public ToppleCommand.Badge? Badge { get; set; }

        public bool IsSpectating { get; set; }

        public bool IsAway { get; set; }

        public bool HasLeft { get; set; }

        public int ShownTeam => IsSpectating ? Teams.Spectator : Team!.Value;

        public IEnumerable<ToppleLine> Lines() =>
            [
                .. Badge is null ? [] : new[] { new ToppleLine.Badge(name, Badge.Id, Badge.ShownName) },
                new ToppleLine.Player(name, ShownTeam),
                .. IsAway ? new[] { new ToppleLine.Presence(name, IsAway: true) } : [],
            ];
    }
}

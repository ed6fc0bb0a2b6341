using System.Diagnostics;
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
        var parsed = ToppleCommand.Parse(move);
        if (!parsed.Ok)
        {
            return parsed.Refusal;
        }

        var command = parsed.Value;
        if (command is ToppleCommand.Hit)
        {
            return base.Apply(name, move, table);
        }

        if (IsForHost(command, name))
        {
            return table.IsHost(name)
                ? ApplyAsHost(command, table)
                : Refusal.NotAllowed("only whoever opened the table may change that");
        }

        if (!table.IsAdmitted(name))
        {
            return Refusal.NotAllowed(
                $"only a player may send `{move.Verb}`; to move someone else, send `team TEAM NAME`"
            );
        }

        return command switch
        {
            ToppleCommand.ChooseTeam choice => Choose(EntryOf(name), choice.Number, table),
            ToppleCommand.Badge badge => Pin(EntryOf(name), badge),
            _ => ToggleSpectating(EntryOf(name), table),
        };
    }

    public override void Joined(string name, ILobbyTable table)
    {
        var entry = EntryOf(name);
        if (!Names.IsHouseBot(name))
        {
            foreach (var line in Introduction(entry))
            {
                table.Tell(name, line.Wire);
            }
        }

        entry.Team ??= _order.Take([.. _present.Select(other => other.ShownTeam)]);
        if (entry.IsSpectating)
        {
            // The wish was made ahead of the digest, and the room for it may have gone since.
            entry.IsSpectating = Spectators < MaxSpectators && table.SetSpectating(name, spectating: true) is null;
        }

        _present.Add(entry);
        foreach (var line in entry.Lines())
        {
            table.Tell(line.Wire);
        }
    }

    public override void Left(string name, ILobbyTable table)
    {
        if (!_entries.TryGetValue(name, out var entry))
        {
            return;
        }

        entry.HasLeft = true;
        if (_present.Remove(entry))
        {
            table.Tell(new ToppleLine.Gone(entry.Name).Wire);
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

    private static bool IsForHost(ToppleCommand command, string sender) =>
        command switch
        {
            ToppleCommand.ChooseTeam { Player: { } other } => !Names.Same(other, sender),
            _ => command is ToppleCommand.PickTileset or ToppleCommand.DefineTilesets,
        };

    private Refusal? ApplyAsHost(ToppleCommand command, ILobbyTable table) =>
        command switch
        {
            ToppleCommand.ChooseTeam choice => Assign(choice.Player!, choice.Number, table),
            ToppleCommand.PickTileset pick => Pick(pick.Index, table),
            ToppleCommand.DefineTilesets define => Define(define.Sets, table),
            _ => throw new UnreachableException(),
        };

    private Entry? Find(string name) => _present.Find(entry => Names.Same(entry.Name, name));

    private Entry EntryOf(string name)
    {
        if (_entries.GetValueOrDefault(name) is not { HasLeft: false })
        {
            _entries[name] = new Entry(name);
        }

        return _entries[name];
    }

    /// <summary>What a newcomer has missed.</summary>
    private List<ToppleLine> Introduction(Entry newcomer)
    {
        var lines = _present.SelectMany(entry => entry.Lines()).ToList();
        if (_tilesets is not null)
        {
            lines.Add(new ToppleLine.TilesetsDefined(_tilesets));
        }

        if (_tileset != 0)
        {
            lines.Add(new ToppleLine.TilesetPicked(_tileset));
        }

        if (newcomer.Badge is { } badge)
        {
            lines.Add(new ToppleLine.Pairing(badge.Sid));
        }

        return lines;
    }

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
        return entry.IsSpectating ? ToggleSpectating(entry, table) : Announce(entry, table);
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

    private Refusal? ToggleSpectating(Entry entry, ILobbyTable table)
    {
        bool willSpectate = !entry.IsSpectating;
        if (willSpectate && Spectators == MaxSpectators)
        {
            return Refusal.Limit($"{MaxSpectators} may spectate at a table; any number may `watch` it");
        }

        if (_present.Contains(entry) && table.SetSpectating(entry.Name, willSpectate) is { } refusal)
        {
            return refusal;
        }

        entry.IsSpectating = willSpectate;
        return Announce(entry, table);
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

        _tileset = index;
        table.Tell(new ToppleLine.TilesetPicked(index).Wire);
        return null;
    }

    private Refusal? Define(IReadOnlyList<string> sets, ILobbyTable table)
    {
        _tilesets = sets;
        _tileset = 0;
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

        public IEnumerable<ToppleLine> Lines()
        {
            if (Badge is not null)
            {
                yield return new ToppleLine.Badge(name, Badge.Id, Badge.ShownName);
            }

            yield return new ToppleLine.Player(name, ShownTeam);
            if (IsAway)
            {
                yield return new ToppleLine.Presence(name, IsAway: true);
            }
        }
    }
}

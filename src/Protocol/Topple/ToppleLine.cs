using System.Text;
using Fairdice.Protocol.Parsing;
using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Topple;

/// <summary>What a topple table says in its own verbs.</summary>
internal abstract record ToppleLine
{
    public static readonly Parser<char, int> TwoBytes = Number.Assert(number => number <= ushort.MaxValue);

    public static readonly Parser<char, string[]> Sets = WordThat(word => Tilesets.IsValid(word.ToString()))
        .AtLeastOnce()
        .Select(sets => sets.ToArray())
        .Assert(sets => sets.Length <= Tilesets.Most);

    public static readonly Parser<char, string> HexName = HexDigits(2, 2 * byte.MaxValue)
        .Assert(hex => hex.Length % 2 == 0)
        .Select(hex => ShownNames.From(Convert.FromHexString(hex)))
        .Assert(name => name.Length > 0);

    private static readonly Parser<char, int> Team = Number.Assert(Teams.Plays);

    private static readonly VerbTable<ToppleLine> Verbs = new()
    {
        {
            "player",
            Map(
                (name, team) => new Player(name, team),
                Name,
                Number.Assert(team => Teams.Plays(team) || team == Teams.Spectator)
            )
        },
        { "gone", Name.Select(name => new Gone(name)) },
        { "away", Name.Select(name => new Presence(name, IsAway: true)) },
        { "back", Name.Select(name => new Presence(name, IsAway: false)) },
        { "tileset", Number.Select(index => new TilesetPicked(index)) },
        { "tilesets", Sets.Select(sets => new TilesetsDefined(sets)) },
        { "badge", Map((name, id, shown) => new Badge(name, id, shown), Name, TwoBytes, HexName) },
        { "pairing", TwoBytes.Select(sid => new Pairing(sid)) },
        { "teams", Team.AtLeastOnce().Select(teams => new SeatTeams([.. teams])) },
        { "layout", Map((values, owners) => new Layout(values, owners), Word, Word) },
        { "turn", Number.Select(seat => new Turn(seat)) },
        { "moved", Map((seat, x, y, team) => new Moved(seat, new Position(x, y), team), Number, Number, Number, Team) },
    };

    public abstract TableEvent.GameLine Wire { get; }

    /// <summary>Null for any other line, and for one that is malformed.</summary>
    public static ToppleLine? Read(TableEvent line) =>
        line is TableEvent.GameLine ? Verbs.Parse(line.ToString())?.Value : null;

    internal sealed record Player(string Who, int TeamId) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new("player", $"{Who} {TeamId}");
    }

    internal sealed record Gone(string Who) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new("gone", Who);
    }

    internal sealed record Presence(string Who, bool IsAway) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new(IsAway ? "away" : "back", Who);
    }

    internal sealed record TilesetPicked(int Index) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new("tileset", $"{Index}");
    }

    internal sealed record TilesetsDefined(IReadOnlyList<string> All) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new("tilesets", string.Join(' ', All));
    }

    internal sealed record Badge(string Who, int Id, string ShownName) : ToppleLine
    {
        public override TableEvent.GameLine Wire =>
            new("badge", $"{Who} {Id} {Convert.ToHexString(Encoding.UTF8.GetBytes(ShownName))}");
    }

    internal sealed record Pairing(int Sid) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new("pairing", $"{Sid}");
    }

    internal sealed record SeatTeams(IReadOnlyList<int> BySeat) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new("teams", Decimals.Join(BySeat));
    }

    internal sealed record Layout(string Values, string Owners) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new("layout", $"{Values} {Owners}");
    }

    internal sealed record Turn(int Seat) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new("turn", $"{Seat}");
    }

    internal sealed record Moved(int Seat, Position At, int TeamId) : ToppleLine
    {
        public override TableEvent.GameLine Wire => new("moved", $"{Seat} {At.X} {At.Y} {TeamId}");
    }
}

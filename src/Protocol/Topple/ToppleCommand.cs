using System.Text;
using Fairdice.Protocol.Parsing;
using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Topple;

/// <summary>What players and hosts say at a topple table.</summary>
internal abstract record ToppleCommand
{
    private static readonly Parser<char, int> Team = WordThat(word => Teams.Read(word.ToString()) is not null)
        .Select(word => Teams.Read(word)!.Value);

    private static readonly Parser<char, Position> Place = WordThat(word =>
            ReadLetterAndRow(word.ToString()) is not null
        )
        .Select(word => ReadLetterAndRow(word)!.Value)
        .Or(Map((x, y) => new Position(x, y), Number, Number));

    private static readonly VerbTable<ToppleCommand> Verbs = new()
    {
        { "move", "`move C2`, or `move X Y` with both counted from 0", Place.Select(at => new Hit(at)) },
        {
            "team",
            "`team TEAM`, which is 0 to 5 or red, blue, green, yellow, magenta or cyan",
            Map((team, name) => new ChooseTeam(team, name), Team, Name.OrNull())
        },
        { "spectate", new Spectate() },
        { "tileset", "`tileset N`, counted from 0", Number.Select(index => new PickTileset(index)) },
        {
            "tilesets",
            $"`tilesets SET ...`, with 1 to {Tilesets.Most} words of four characters",
            ToppleLine.Sets.Select(sets => new DefineTilesets(sets))
        },
        {
            "badge",
            "`badge ID SID HEX`",
            Map(
                (id, sid, name) => new Badge(id, sid, name),
                ToppleLine.TwoBytes,
                ToppleLine.TwoBytes,
                ToppleLine.HexName
            )
        },
    };

    public static Result<ToppleCommand> Parse(Move move)
    {
        if (move.Arguments.Length == 0 && ReadLetterAndRow(move.Verb) is { } at)
        {
            return new Hit(at);
        }

        return Verbs.Parse(move.ToString())
            ?? Refusal.Syntax($"topple has no `{move.Verb}`; a move is `move C2`, and `help topple` says more");
    }

    private static Position? ReadLetterAndRow(string word) =>
        char.IsAsciiLetter(word[0]) && Decimals.Read(word.AsSpan(1), 1) is { } row
            ? new Position(char.ToUpperInvariant(word[0]) - 'A', row - 1)
            : null;

    internal sealed record Hit(Position At) : ToppleCommand
    {
        public Move ToMove() => new("move", $"{At.X} {At.Y}");
    }

    /// <summary>Without a name, it is the sender's own team.</summary>
    internal sealed record ChooseTeam(int Number, string? Player = null) : ToppleCommand
    {
        public Move ToMove() => new("team", WireText.Words($"{Number}", Player));
    }

    /// <summary>Gives up the seat, or takes one again.</summary>
    internal sealed record Spectate : ToppleCommand
    {
        public static Move Move { get; } = new("spectate");
    }

    internal sealed record PickTileset(int Index) : ToppleCommand;

    internal sealed record DefineTilesets(IReadOnlyList<string> Sets) : ToppleCommand;

    /// <summary>What a binary door must know of its player after a restart. The table's journal keeps it.</summary>
    internal sealed record Badge(int Id, int Sid, string ShownName) : ToppleCommand
    {
        public Move ToMove() => new("badge", $"{Id} {Sid} {Convert.ToHexString(Encoding.UTF8.GetBytes(ShownName))}");
    }
}

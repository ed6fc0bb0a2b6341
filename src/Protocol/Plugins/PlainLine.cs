using Fairdice.Protocol.Parsing;
using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Plugins;

/// <summary>
/// What the table of a plug-in game says. The game's own lines travel inside these, so that they can never pass for the
/// table's, and so that a client can show a game that it does not know.
/// </summary>
internal abstract record PlainLine
{
    /// <summary>The term that names a plug-in's version.</summary>
    public const string VersionKey = "version";

    private static readonly Parser<char, TableEvent.GameLine> Inner = Map(
        (verb, arguments) => new TableEvent.GameLine(verb, arguments),
        Word,
        TextOrNothing
    );

    private static readonly VerbTable<PlainLine> Parsers = new()
    {
        { "did", Map((seat, move) => new Did(seat, move), Number, Text) },
        { "shown", Inner.Select(line => new Told(line, IsPrivate: false)) },
        { "private", Inner.Select(line => new Told(line, IsPrivate: true)) },
        { "awaiting", Number.AtLeastOnce().Select(seats => new Awaiting([.. seats])) },
    };

    public static IReadOnlyCollection<string> Verbs { get; } = [.. Parsers];

    public abstract TableEvent.GameLine Wire { get; }

    /// <summary>Null for any other line, and for one that is malformed.</summary>
    public static PlainLine? Read(TableEvent line) =>
        line is TableEvent.GameLine ? Parsers.Parse(line.ToString())?.Value : null;

    internal sealed record Did(int Seat, string Move) : PlainLine
    {
        public override TableEvent.GameLine Wire => new("did", $"{Seat} {Move}");
    }

    internal sealed record Told(TableEvent.GameLine Line, bool IsPrivate) : PlainLine
    {
        public override TableEvent.GameLine Wire => new(IsPrivate ? "private" : "shown", Line.ToString());
    }

    internal sealed record Awaiting(IReadOnlyList<int> Seats) : PlainLine
    {
        public override TableEvent.GameLine Wire => new("awaiting", Decimals.Join(Seats));
    }
}

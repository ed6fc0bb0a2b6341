using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Fairdice.Protocol.ServerLine;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Parsing;

/// <summary>Reads a server's line.</summary>
internal static class ServerLineParser
{
    private static readonly Parser<char, int> Count = Digit
        .AtLeastOnceString()
        .Select(digits => Decimals.Read(digits) ?? 0);

    private static readonly VerbTable<ServerLine> Verbs = new()
    {
        {
            "hello",
            Keyword("fairdice").Then(Map((version, key) => new Hello(version, key), Number, HexDigits(64, 64)))
        },
        { "welcome", Map((name, key) => new Welcome(name, key), Name, HexDigits(64, 64)) },
        {
            "table",
            Map(
                (game, stage, seated, size, host, terms) =>
                    new Listed(new TableListing(game, stage, seated, size, host, terms)),
                Name,
                Word,
                Count.Before(Char('/')),
                Number,
                Name,
                KeyValues
            )
        },
        { "more", Name.Select(game => new More(game)) },
        { "created", Name.Select(game => new Created(game)) },
        { "error", Map((code, text) => new Error(new Refusal(code, text)), Word, TextOrNothing) },
    };

    /// <summary>
    /// Never fails: whatever this version cannot read is <see cref="Plain"/>, which readers may skip.
    /// </summary>
    public static ServerLine Parse(string line)
    {
        if (line.StartsWith('#'))
        {
            return new Comment(line[Math.Min(2, line.Length)..]);
        }

        if (Envelope.IsStartOf(line) && Envelope.TryOpen(line, out string game, out var message))
        {
            return new AtTable(game, TableEventParser.Parse(message));
        }

        if (Verbs.Parse(line) is { Ok: true } known)
        {
            return known.Value;
        }

        VerbTable<ServerLine>.Split(line, out var verb, out var arguments);
        return new Plain(verb.ToString().ToLowerInvariant(), arguments.ToString());
    }
}

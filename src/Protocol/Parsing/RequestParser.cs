using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Fairdice.Protocol.Request;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Parsing;

/// <summary>Reads a client's line.</summary>
internal static class RequestParser
{
    private const string After = "after=";

    private static readonly Parser<char, string> RulesName = Name.Select(name => name.ToLowerInvariant());
    private static readonly Parser<char, string> Key = HexDigits(64, 64).Select(key => key.ToUpperInvariant());

    private static readonly Parser<char, string> AfterGame = WordThat(IsAfterGame).Select(word => word[After.Length..]);

    private static readonly VerbTable<Request> Verbs = new()
    {
        {
            "login",
            $"`login NAME [SECRET]`, where NAME is {Names.Rule}",
            Map((name, secret) => new Login(name, secret), Name, Text.OrNull())
        },
        { "password", "`password TEXT`", Text.Select(text => new Password(text)) },
        {
            "rejoin",
            "`rejoin [NAME] KEY`, with the 64 hex digits from your `welcome` line",
            Map((name, key) => new Rejoin(name, key), Name.OrNull(), Key)
        },
        {
            "list",
            "`list [RULES] [after=GAME]`",
            Map((rules, after) => new List(rules, after), RulesName.OrNull(), AfterGame.OrNull())
        },
        {
            "new",
            "`new RULES [key=value ...]`, such as `new rolls size=2`",
            Map((rules, options) => new New(rules, options), RulesName, KeyValues)
        },
        {
            "play",
            "`play RULES [key=value ...]`, such as `play rolls`",
            Map((rules, options) => new Play(rules, options), RulesName, KeyValues)
        },
        {
            "join",
            "`join GAME`, `join request` or `join respond yes|no NAME`",
            OneOf(
                Lookahead(Keyword("request").Or(Keyword("respond")))
                    .Then(Text)
                    .Select(rest => TableCommandParser.Parse($"join {rest}"))
                    .Assert(command => command.Ok)
                    .Select<Request>(command => new AtTable(null, command.Value!)),
                Name.Select<Request>(game => new Join(game))
            )
        },
        { "watch", "`watch GAME`", Name.Select(game => new Watch(game)) },
        { "help", "`help [TOPIC]`", LowerCaseWord.OrNull().Select(topic => new Help(topic)) },
        { "ping", new Ping() },
        { "quit", new Quit() },
    };

    /// <summary>
    /// Parses a framed line. <paramref name="game"/> is the envelope that any error belongs in: the line's own, or for
    /// a malformed table message the last one used.
    /// </summary>
    public static Result<Request> Parse(string line, out string? game, string? lastGame = null)
    {
        game = null;
        ReadOnlySpan<char> message = line;
        if (Envelope.IsStartOf(line))
        {
            if (!Envelope.TryOpen(line, out string named, out message))
            {
                return Refusal.Syntax($"expected `G GAME | P MESSAGE`, where GAME is {Names.Rule}");
            }

            game = named;
        }
        else if (Verbs.Parse(line) is { } request)
        {
            return request;
        }

        var command = TableCommandParser.Parse(message);
        if (command.Ok)
        {
            return new AtTable(game, command.Value);
        }

        game ??= lastGame;
        return command.Refusal;
    }

    private static bool IsAfterGame(ReadOnlySpan<char> word) =>
        word.StartsWith(After, StringComparison.OrdinalIgnoreCase) && Names.IsValid(word[After.Length..]);
}

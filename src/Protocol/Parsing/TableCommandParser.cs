using static Fairdice.Protocol.Parsing.Tokens;
using static Fairdice.Protocol.TableCommand;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Parsing;

/// <summary>Reads what clients say to tables.</summary>
internal static class TableCommandParser
{
    public const int MaxModuloDigits = 200;

    private static readonly VerbTable<TableCommand> Verbs = new()
    {
        { "opening", new Opening() },
        {
            "limit",
            "`limit size N`, `limit time YYYY-MM-DD HH:MM:SS` (UTC) or `limit host`",
            OneOf(
                Keyword("size").Then(Number).Select<TableCommand>(size => new LimitSize(size)),
                Keyword("time")
                    .Then(Text)
                    .Select(Timestamps.Read)
                    .Assert(time => time is not null)
                    .Select<TableCommand>(time => new LimitTime(time!.Value)),
                Keyword("host").ThenReturn<TableCommand>(new LimitHost())
            )
        },
        { "set", "`set KEY VALUE`", Map((key, value) => new Set(key, value), LowerCaseWord, LowerCaseWord) },
        {
            "modulo",
            "`modulo HEX`, with 1 to 200 hex digits; a d20 is `modulo 14`",
            HexDigits(1, MaxModuloDigits).Select(hex => new Modulo(hex))
        },
        {
            "rules",
            "`rules NAME [key=value ...]`, with no key twice",
            Map((name, terms) => new Rules(name.ToLowerInvariant(), terms), Name, KeyValues)
        },
        {
            "join",
            "`join request` or `join respond yes|no NAME`",
            OneOf(
                Keyword("request")
                    .Then(
                        OneOf(
                            Keyword("trust").ThenReturn(JoinMode.Trusting),
                            Keyword("person").ThenReturn(JoinMode.Person),
                            Keyword("check").ThenReturn(JoinMode.Checking),
                            Return(JoinMode.Plain)
                        )
                    )
                    .Select<TableCommand>(mode => new JoinRequest(mode)),
                Keyword("respond").Then(Map((admit, name) => (TableCommand)new JoinRespond(admit, name), YesOrNo, Name))
            )
        },
        {
            "digest",
            "`digest reveal DIGEST` (64 hex digits, or 48 for Tiger), `digest trust` or `digest request all|SEAT|FIRST-LAST`",
            OneOf(
                Keyword("reveal").Then(Digest).Select<TableCommand>(digest => new Commit(digest)),
                Keyword("trust").ThenReturn<TableCommand>(new Commit(Digest: null)),
                Keyword("request")
                    .Then(Word)
                    .Select(ReadSeats)
                    .Assert(request => request is not null)
                    .Select<TableCommand>(request => request!)
            )
        },
        { "start", new Start() },
        {
            "usertext",
            "`usertext reveal USERTEXT`, with exactly 250 hex digits",
            Keyword("reveal").Then(HexDigits(250, 250)).Select(text => new Reveal(text))
        },
        {
            "share",
            "`share K USERTEXT NEXT`, with 64 to 250 hex digits and then a digest",
            Map((draw, usertext, next) => new Share(draw, usertext, next), Number, HexDigits(64, 250), Digest)
        },
        { "say", "`say TEXT`", Text.Select(text => new Say(text)) },
        { "announce", new Announce() },
        { "closing", new Closing() },
        { "closed", new Closed() },
        {
            "receipt",
            "`receipt request [ID]`, where an ID has 32 hex digits",
            Keyword("request").Then(HexDigits(32, 32).OrNull()).Select(id => new ReceiptRequest(id?.ToLowerInvariant()))
        },
    };

    /// <summary>Any verb that the table itself does not know is a <see cref="Move"/>, for the game to judge.</summary>
    public static Result<TableCommand> Parse(ReadOnlySpan<char> message)
    {
        if (Verbs.Parse(message) is { } known)
        {
            return known;
        }

        VerbTable<TableCommand>.Split(message, out var verb, out var arguments);
        return Names.IsValid(verb)
            ? new Move(verb.ToString().ToLowerInvariant(), arguments.ToString())
            : Refusal.Syntax("a message starts with a verb; `help` lists them");
    }

    private static DigestRequest? ReadSeats(string word)
    {
        if (word.Equals("all", StringComparison.OrdinalIgnoreCase))
        {
            return new DigestRequest();
        }

        string[] ends = word.Split('-', 2);
        return Decimals.Read(ends[0]) is { } first && Decimals.Read(ends[^1], first) is { } last
            ? new DigestRequest(first, last)
            : null;
    }
}

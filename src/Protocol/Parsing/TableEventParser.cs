using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Fairdice.Protocol.TableEvent;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Parsing;

/// <summary>Reads what tables say.</summary>
internal static class TableEventParser
{
    private static readonly Parser<char, string> AnyHex = HexDigits(1, 250);

    private static readonly VerbTable<TableEvent> Verbs = new()
    {
        { "opened", new Opened() },
        {
            "join",
            OneOf(
                Keyword("request").Then(Name).Select<TableEvent>(name => new JoinAsked(name)),
                Keyword("respond").Then(YesOrNo).Select<TableEvent>(admitted => new JoinAnswered(admitted))
            )
        },
        { "modulo", AnyHex.Select(hex => new Modulo(hex)) },
        { "terms", KeyValues.Select(terms => new TermsFixed(terms)) },
        // The seed's last character is a space, which framing trims.
        { "seed", Text.Select(text => new Seed(text.TrimEnd(' ') + " ")) },
        { "id", Number.Select(seat => new Id(seat)) },
        { "size", Number.Select(players => new Size(players)) },
        {
            "digest",
            Keyword("respond").Then(Map((seat, digest) => new DigestOf(seat, digest), Number, Digest.OrDash()))
        },
        { "outcome", AnyHex.Select(hex => new Outcome(hex)) },
        {
            "usertext",
            Keyword("respond").Then(Map((seat, usertext) => new UsertextOf(seat, usertext), Number, AnyHex.OrDash()))
        },
        { "seat", Map((seat, name) => new Seated(seat, name), Number, Name) },
        { "draw", Map((number, purpose) => new Draw(number, purpose), Number, Text) },
        {
            "share",
            Map(
                (number, seat, usertext, next) => new Share(number, seat, usertext, next),
                Number,
                Number,
                AnyHex.OrDash(),
                Digest
            )
        },
        { "unseal", Map((number, usertext) => new Unseal(number, usertext), Number, AnyHex) },
        { "accepted", Text.Select(message => new Accepted(message)) },
        { "said", Map((seat, text) => new Said(seat, text), Number, Text) },
        { "standin", Number.Select(seat => new StandIn(seat)) },
        { "left", Number.Select(seat => new Left(seat)) },
        { "result", TextOrNothing.Select(text => new Result(text)) },
        {
            "finish",
            Map(
                (verdict, reason) => new Finish(verdict, reason),
                OneOf(System.Enum.GetValues<Verdict>().Select(verdict => Keyword(verdict.Word()).ThenReturn(verdict))),
                Text.OrNull()
            )
        },
        {
            "receipt",
            OneOf(
                Keyword("id").Then(AnyHex).Select<TableEvent>(id => new ReceiptId(id)),
                Keyword("part").Then(Word).Select<TableEvent>(part => new ReceiptPart(part)),
                Keyword("end").ThenReturn<TableEvent>(new ReceiptEnd())
            )
        },
        {
            "replay",
            Keyword("begin")
                .ThenReturn<TableEvent>(new ReplayBegin())
                .Or(Keyword("end").ThenReturn<TableEvent>(new ReplayEnd()))
        },
        { "closing", new Closing() },
        { "closed", new Closed() },
        { "error", Map((code, text) => new Refused(new Refusal(code, text)), Word, TextOrNothing) },
    };

    /// <summary>
    /// Never fails: whatever this version cannot read is a <see cref="GameLine"/>, which readers may skip.
    /// </summary>
    public static TableEvent Parse(ReadOnlySpan<char> message)
    {
        if (Verbs.Parse(message) is { Ok: true } known)
        {
            return known.Value;
        }

        VerbTable<TableEvent>.Split(message, out var verb, out var arguments);
        return new GameLine(verb.ToString().ToLowerInvariant(), arguments.ToString());
    }
}

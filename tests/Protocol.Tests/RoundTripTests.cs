using CsCheck;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Protocol.Tests;

public sealed class RoundTripTests
{
    private static readonly Gen<string> Name = Gen.String[Gen.Char["abcXYZ019_.:-"], 1, 32];
    private static readonly Gen<string> Word = Gen.String[Gen.Char["wxyz"], 1, 8];
    private static readonly Gen<string> Text = Gen.String[Gen.Char["ab |=#é世\\\""], 1, 40].Select(text => $"x{text}x");
    private static readonly Gen<string> Digest = Gen.OneOf(HexOf(48, 48), HexOf(64, 64))
        .Select(hex => hex.ToUpperInvariant());
    private static readonly Gen<string> Key = HexOf(64, 64).Select(hex => hex.ToUpperInvariant());
    private static readonly Gen<int> Number = Gen.Int[0, int.MaxValue];
    private static readonly Gen<Terms> SomeTerms = Gen.Select(Word, Name)
        .Array[0, 4]
        .Select(pairs => pairs.Aggregate(Terms.Empty, (terms, pair) => terms.With(pair.Item1, pair.Item2)));

    private static readonly Gen<TableCommand> Commands = Gen.OneOf<TableCommand>(
        Gen.OneOf<TableCommand>(
            new TableCommand.Opening(),
            new TableCommand.LimitHost(),
            new TableCommand.Start(),
            new TableCommand.Announce(),
            new TableCommand.Closing(),
            new TableCommand.Closed(),
            new TableCommand.DigestRequest()
        ),
        Number.Select(size => new TableCommand.LimitSize(size)),
        Number.Select(seconds => new TableCommand.LimitTime(DateTimeOffset.FromUnixTimeSeconds(seconds))),
        Gen.Select(Word, Word, (key, value) => new TableCommand.Set(key, value)),
        HexOf(1, 200).Select(hex => new TableCommand.Modulo(hex)),
        Gen.Select(Word, SomeTerms, (name, terms) => new TableCommand.Rules(name, terms)),
        Gen.Enum<JoinMode>().Select(mode => new TableCommand.JoinRequest(mode)),
        Gen.Select(Gen.Bool, Name, (admit, name) => new TableCommand.JoinRespond(admit, name)),
        Digest.Null().Select(digest => new TableCommand.Commit(digest)),
        Gen.Select(Gen.Int[0, 999], Gen.Int[0, 3], (first, more) =>
            new TableCommand.DigestRequest(first, first + more)
        ),
        HexOf(250, 250).Select(usertext => new TableCommand.Reveal(usertext)),
        Gen.Select(Number, HexOf(64, 250), Digest, (draw, usertext, next) =>
            new TableCommand.Share(draw, usertext, next)
        ),
        Text.Select(text => new TableCommand.Say(text)),
        HexOf(32, 32).Null().Select(id => new TableCommand.ReceiptRequest(id?.ToLowerInvariant())),
        Gen.Select(Word, Text, (verb, arguments) => new Move(verb, arguments))
    );

    private static readonly Gen<TableEvent> Events = Gen.OneOf<TableEvent>(
        Gen.OneOf<TableEvent>(
            new TableEvent.Opened(),
            new TableEvent.Closing(),
            new TableEvent.Closed(),
            new TableEvent.ReplayBegin(),
            new TableEvent.ReplayEnd(),
            new TableEvent.ReceiptEnd()
        ),
        Name.Select(name => new TableEvent.JoinAsked(name)),
        Gen.Bool.Select(admitted => new TableEvent.JoinAnswered(admitted)),
        HexOf(1, 200)
            .SelectMany(hex =>
                Gen.OneOf<TableEvent>(
                    new TableEvent.Modulo(hex),
                    new TableEvent.Outcome(hex),
                    new TableEvent.ReceiptId(hex),
                    new TableEvent.ReceiptPart(hex)
                )
            ),
        Number.SelectMany(seat =>
            Gen.OneOf<TableEvent>(
                new TableEvent.Id(seat),
                new TableEvent.Size(seat),
                new TableEvent.StandIn(seat),
                new TableEvent.Left(seat)
            )
        ),
        Text.SelectMany(text =>
            Gen.OneOf<TableEvent>(
                new TableEvent.Seed(text + " "),
                new TableEvent.Accepted(text),
                new TableEvent.Result(text),
                new TableEvent.Said(1, text),
                new TableEvent.Draw(2, text),
                new TableEvent.Refused(Refusal.Syntax(text))
            )
        ),
        SomeTerms.Select(terms => new TableEvent.TermsFixed(terms)),
        Gen.Select(Number, Digest.Null(), (seat, digest) => new TableEvent.DigestOf(seat, digest)),
        Gen.Select(Number, HexOf(250, 250).Null(), (seat, usertext) => new TableEvent.UsertextOf(seat, usertext)),
        Gen.Select(Number, Name, (seat, name) => new TableEvent.Seated(seat, name)),
        Gen.Select(Number, Number, HexOf(64, 250).Null(), Digest, (draw, seat, usertext, next) =>
            new TableEvent.Share(draw, seat, usertext, next)
        ),
        Gen.Select(Number, HexOf(64, 250), (draw, usertext) => new TableEvent.Unseal(draw, usertext)),
        Gen.Select(Gen.Enum<Verdict>(), Text.Null(), (verdict, reason) => new TableEvent.Finish(verdict, reason)),
        Gen.Select(Word, Text, (verb, arguments) => new TableEvent.GameLine(verb, arguments))
    );

    [Fact]
    public void Every_request_parses_back_to_itself() =>
        Gen.Frequency<Request>(
                (20, Gen.Select(Name.Null(), Commands, (game, command) => new Request.AtTable(game, command))),
                (1, Gen.Select(Name, Text.Null(), (name, secret) => new Request.Login(name, secret))),
                (1, Text.Select(text => new Request.Password(text))),
                (1, Gen.Select(Name.Null(), Key, (name, key) => new Request.Rejoin(name, key))),
                (1, Gen.Select(Word.Null(), Name.Null(), (rules, after) => new Request.List(rules, after))),
                (
                    2,
                    Gen.Select(Word, SomeTerms)
                        .SelectMany(pair =>
                            Gen.OneOf<Request>(
                                new Request.New(pair.Item1, pair.Item2),
                                new Request.Play(pair.Item1, pair.Item2)
                            )
                        )
                ),
                (
                    2,
                    Name.SelectMany(game =>
                        Gen.OneOf<Request>(
                            new Request.Join(game),
                            new Request.Watch(game),
                            new Request.Ping(),
                            new Request.Quit()
                        )
                    )
                ),
                (1, Word.Null().Select(topic => new Request.Help(topic)))
            )
            .Check(request => Assert.Equal(request, RequestParser.Parse(request.ToString(), out _).Value), cases: 3000);

    [Fact]
    public void Every_server_line_parses_back_to_itself() =>
        Gen.Frequency<ServerLine>(
                (20, Gen.Select(Name, Events, (game, line) => new ServerLine.AtTable(game, line))),
                (1, Gen.Select(Number, Key, (version, key) => new ServerLine.Hello(version, key))),
                (1, Gen.Select(Name, Key, (name, key) => new ServerLine.Welcome(name, key))),
                (
                    1,
                    Gen.Select(Name, Number, Number, SomeTerms, (name, seated, size, terms) =>
                        new ServerLine.Listed(new TableListing(name, "RAND", seated, size, name, terms))
                    )
                ),
                (
                    2,
                    Name.SelectMany(name =>
                        Gen.OneOf<ServerLine>(
                            new ServerLine.More(name),
                            new ServerLine.Created(name),
                            ServerLine.Plain.Rejoined
                        )
                    )
                ),
                (
                    2,
                    Text.SelectMany(text =>
                        Gen.OneOf<ServerLine>(new ServerLine.Comment(text), new ServerLine.Error(Refusal.Limit(text)))
                    )
                )
            )
            .Check(line => Assert.Equal(line, ServerLineParser.Parse(line.ToString())), cases: 3000);

    [Fact]
    public void Escaped_text_comes_back_whole() =>
        Gen.String[Gen.Char["an\\\n "], 0, 20]
            .Check(text =>
            {
                Assert.DoesNotContain('\n', WireText.Escape(text));
                Assert.Equal(text, WireText.Unescape(WireText.Escape(text)));
            });

    [Theory]
    [InlineData("g  T1|p   LIMIT   Size 2", "G T1 | P limit size 2")]
    [InlineData("limit time 2026-01-02t04:04:05.9+01:00", "limit time 2026-01-02 03:04:05")]
    [InlineData("limit time 2026-01-02   03:04:05", "limit time 2026-01-02 03:04:05")]
    [InlineData("limit time 2026-01-02T03:04:05Z", "limit time 2026-01-02 03:04:05")]
    [InlineData("JOIN Respond YES Alice", "join respond yes Alice")]
    [InlineData("SET Hash TIGER", "set hash tiger")]
    [InlineData("SAY  two  Spaces", "say two  Spaces")]
    [InlineData("New ROLLS   Size=2", "new rolls size=2")]
    public void Case_and_spacing_do_not_matter(string typed, string clean) =>
        Assert.Equal(clean, RequestParser.Parse(typed, out _).Value?.ToString());

    private static Gen<string> HexOf(int least, int most) =>
        Gen.String[Gen.Char["0123456789abcdefABCDEF"], least, most];
}

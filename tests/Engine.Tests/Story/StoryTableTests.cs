using System.Security.Cryptography;
using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Tests.Story;

public class StoryTableTests
{
    private const string Turns =
        "roles 2 score $#s @start => {a=>$#s++;@r@start|b[hide 9]=>b|c[once]=>c@start|d=>$n =?;@start|end=>} #= random @r => {x|y}";
    private const string Dilemma =
        "players 2 score $s random @start => {@a @b @pay} #1 secret pause @a => {keep=>k|take=>t$#t = 1;} #2 secret @b => {keep=>k|take=>t$#t = 1;} random @pay => {$s1 = $t1;$s2 = $t2;paid}";

    private static readonly SigningKey AlicesKey = new(SHA256.HashData("alice"u8));

    [Theory]
    [InlineData("bob", "expand 2 2", "illegal-move option 2 of node 2 is hidden")]
    [InlineData("bob", "expand 2 3", "illegal-move option 3 of node 2 is used up")]
    [InlineData("bob", "expand 2 6", "illegal-move option 6 of node 2 does not exist")]
    [InlineData("bob", "expand 2 0", "illegal-move option 0 of node 2 does not exist")]
    [InlineData("bob", "expand 9 1", "illegal-move there is no node 9")]
    [InlineData("bob", "answer 2 hi", "illegal-move node 2 takes `expand 2 N`")]
    [InlineData("bob", "expand 2", "syntax expected `expand NODE N`")]
    [InlineData("alice", "expand 1 1", "illegal-move node 1 is finished")]
    [InlineData("alice", "expand 2 1", "not-allowed node 2 is seat 2's")]
    [InlineData("alice", "1", "illegal-move you have no open choice")]
    public void A_wrong_move_gets_a_coded_error_and_changes_nothing(string player, string move, string error)
    {
        var table = Start(Turns);
        table.Must("alice", "expand 1 3");
        int lines = table.Table.History.Count;
        Assert.StartsWith($"error {error}", table.Send(player, move)?.ToString());
        Assert.Equal(lines, table.Table.History.Count);
    }

    [Fact]
    public void Secret_choices_are_open_together_and_show_nothing_until_all_are_made()
    {
        var (kept, taken) = (Start(Dilemma), Start(Dilemma));
        kept.Must("bob", "expand 2 1");
        taken.Must("bob", "expand 2 2");
        Assert.Equal(kept.Seen("alice"), taken.Seen("alice"));
        Assert.Equal(kept.Public(), taken.Public());
        Assert.Equal(Tree(kept), Tree(taken));
        Assert.Equal(["accepted expand 2 2", "chosen 2 2", "turn 1"], taken.Seen("bob")[^3..]);
        Assert.Equal("illegal-move", taken.Send("bob", "expand 2 1")?.Code);

        taken.Must("alice", "1");
        Assert.Equal("k t paid", ViewOf(taken, "alice").Text);
        Assert.Equal("ended 2 0 1", taken.Receipt.Result);
        Assert.Equal([2], new StoryGame().StandingsOf(taken.Receipt)!.Winners);
    }

    [Fact]
    public void A_move_sent_while_a_draw_is_owed_waits_and_gets_its_own_draw()
    {
        var table = Start("players 2 random @start => {@a@b} #1 @a => {@r} #2 @b => {@r} random @r => {x|y}");
        table.Must("alice", "1");
        table.Must("bob", "1");
        Assert.Equal(["accepted 1", "chosen 2 2"], table.Seen("bob")[^2..]);
        table.ShareAll();
        Assert.Equal(["story 1", "story 2"], table.Receipt.Draws!.Select(draw => draw.Purpose));
        Assert.True(TestTable.Verify(table.Receipt).IsSound);
    }

    [Fact]
    public void A_missed_deadline_of_15_minutes_fails_the_table_and_names_the_player()
    {
        var table = Start(Turns);
        table.Must("alice", "3");
        table.Wait(899);
        Assert.Equal(Stage.Genr, table.Table.Stage);
        table.Wait(1);
        Assert.Equal(Verdict.Fail, table.Receipt.Verdict);
        Assert.Contains("bob", table.Receipt.Reason);
    }

    [Fact]
    public void A_story_that_runs_away_fails_its_table_with_the_cause()
    {
        var table = Start("roles 2 @start => {@a} random @a => {@a @a}");
        table.Must("alice", "1");
        Assert.Equal("the grammar ran away: one move takes over 50000 nodes", table.Receipt.Reason);
        Assert.True(TestTable.Verify(table.Receipt).IsSound);
    }

    [Fact]
    public void A_seat_with_a_key_must_sign_each_move_for_its_own_node()
    {
        var table = Start(Turns, isKeyed: true);
        string signed = Signed(table, "@start", "expand", 1, "3");
        Assert.All(
            [
                "expand 1 3",
                "3",
                signed.Replace("1 3", "1 1", StringComparison.Ordinal),
                Signed(table, "@other", "expand", 1, "3"),
            ],
            move => Assert.Equal("not-allowed", table.Send("alice", move)?.Code)
        );
        table.Must("alice", signed);
        Assert.Contains($"signed 1 {signed[^128..]}", table.Seen("bob"));
        Assert.Contains(signed[^128..], Tree(table));
    }

    [Fact]
    public void A_key_needs_its_signature_and_cannot_change_after_the_digest()
    {
        var table = Open(Resolve(Turns, ""));
        table.Must("alice", "join request");
        Assert.Equal("not-allowed", table.Send("alice", $"key {AlicesKey.PublicKey} {AlicesKey.Sign([])}")?.Code);
        table.Must("alice", "digest trust");
        Assert.Equal("out-of-order", table.Send("alice", KeyLine(Turns))?.Code);
    }

    [Fact]
    public void A_story_without_the_syntax_term_plays_verifies_and_goes_on_as_it_was_first_read()
    {
        const string Grammar = @"roles 2 @start => {$größe = 3;$größe\? @start}";
        var resolved = Resolve(Grammar, "").Value!;
        var table = Seated(Open(resolved with { Terms = resolved.Terms.Without(StoryTerms.SyntaxKey) }));
        table.Must("alice", "1");
        table.Must("bob", "closing");
        var later = Seated(Open(Resolve(Grammar, $"from={table.Receipt.Id}", table.Receipt)));

        Assert.True(TestTable.Verify(table.Receipt).IsSound);
        Assert.Equal(@"0öße = 3;0öße\? ", ViewOf(table, "alice").Text);
        Assert.Equal(ViewOf(table, "alice").Text, ViewOf(later, "alice").Text);
    }

    [Fact]
    public void A_client_that_knows_only_the_first_syntax_is_told_so_and_gets_no_seat()
    {
        const string Grammar = "roles 2 @café => {x}";
        var table = Open(Resolve(Grammar, ""));
        table.Must("alice", "join request");
        Assert.Contains("play it with a newer one", table.Send("alice", KeyLine(Grammar))?.Text);
        Assert.Equal("not-allowed", table.Send("alice", $"digest reveal {table.Digest("alice", 1)}")?.Code);

        byte[] joining = Encoding.UTF8.GetBytes($"fairdice story join t1 {Sha256(Grammar)} syntax 2");
        table.Must("alice", $"key {AlicesKey.PublicKey} {AlicesKey.Sign(joining)}", "digest trust");
    }

    [Fact]
    public void A_forged_or_altered_move_fails_verification_even_in_a_validly_signed_receipt()
    {
        var table = Start(Turns, isKeyed: true);
        table.Must("alice", Signed(table, "@start", "expand", 1, "4"));
        table.Must("alice", Signed(table, "@start|/c4/s1/$n", "answer", 2, "Ada  L. sig=x"), "closing");
        var receipt = table.Receipt;
        var (first, second) = (receipt.Moves![0], receipt.Moves[1]);
        Assert.True(TestTable.Verify(receipt).IsSound);
        Assert.All(
            [
                receipt with
                {
                    Moves = [first, second with { Move = second.Move.Replace("Ada", "Eve", StringComparison.Ordinal) }],
                },
                receipt with
                {
                    Moves = [first, second with { Move = "answer 2 Eve" }],
                },
                receipt with
                {
                    Moves = [first, second with { Seat = 2 }],
                },
                receipt with
                {
                    Moves = [first with { Move = first.Move.Replace("1 4", "1 3", StringComparison.Ordinal) }],
                    Result = "stopped 1 0 0",
                },
                receipt with
                {
                    Seats =
                    [
                        receipt.Seats[0],
                        receipt.Seats[1] with
                        {
                            Options = $"key={TestTable.Key.PublicKey} sig={first.Move[^128..]}",
                        },
                        receipt.Seats[2],
                    ],
                },
                receipt with
                {
                    Attachments = new Dictionary<string, string> { ["grammar"] = Turns + " " },
                },
                receipt with
                {
                    Result = "stopped 2 1 0",
                },
            ],
            lie => Assert.False(TestTable.Verify(lie).IsSound)
        );
    }

    [Fact]
    public void A_table_goes_on_from_an_earlier_tree_again_and_again()
    {
        var table = Start(Turns);
        for (int round = 1; round <= 3; round++)
        {
            table.Must("alice", "1");
            table.ShareAll();
            table.Must("bob", "4", $"answer word {round}");
            var (text, tree) = (ViewOf(table, "bob").Text, Tree(table));
            table.Must("bob", "closing");
            Assert.Equal($"stopped {3 * round} {round} 0", table.Receipt.Result);
            Assert.True(TestTable.Verify(table.Receipt).IsSound);

            table = Seated(Open(Resolve(Turns, $"from={table.Receipt.Id}", table.Receipt).Value!, seed: round + 1));
            Assert.Equal((text, tree), (ViewOf(table, "alice").Text, Tree(table)));
        }

        table.Must("bob", "closing");
        var altered = new Dictionary<string, string>(table.Receipt.Attachments!);
        altered["start"] = altered["start"].Replace("word", "ward", StringComparison.Ordinal);
        Assert.False(TestTable.Verify(table.Receipt with { Attachments = altered }).IsSound);
    }

    [Fact]
    public void Going_on_asks_again_for_a_secret_choice_that_was_never_opened()
    {
        var earlier = Start(Dilemma);
        earlier.Must("bob", "2", "closing");
        var table = Seated(Open(Resolve(Dilemma, $"from={earlier.Receipt.Id}", earlier.Receipt)));
        Assert.Equal("turn 1 2", table.Public()[^1]);
        Assert.Contains(
            "the grammar and the sliders that it had",
            Resolve(Dilemma, $"from={earlier.Receipt.Id} grammar=split", earlier.Receipt).Refusal?.Text
        );
        Assert.Equal("not-found", Resolve(Dilemma, $"from={new string('0', 32)}").Refusal?.Code);
    }

    [Fact]
    public void House_bots_close_a_story_that_never_ends()
    {
        var resolved = Resolve("roles 2 @start => {a@start|b@start}", "bots=2 size=2").Value!;
        var table = new Table(new TableSetup("t1", "house", new byte[32]));
        Assert.Null(
            table
                .Apply(
                    new TableInput.OpenHouse("story", resolved.Terms, false, resolved.Attachments),
                    DateTimeOffset.UnixEpoch
                )
                .Refusal
        );
        while (table.NextHouseMove() is { } move)
        {
            Assert.Null(table.Apply(move, DateTimeOffset.UnixEpoch).Refusal);
        }

        Assert.Equal((Verdict.Fair, "stopped 200"), (table.Receipt!.Verdict, table.Receipt.Result));
    }

    [Fact]
    public void A_journal_rebuilds_a_story_in_mid_play()
    {
        var table = Start(Turns, isKeyed: true);
        table.Must("alice", Signed(table, "@start", "expand", 1, "1"));
        table.ShareAll();
        var rebuilt = Table.Replay(table.Journal);
        Assert.Equal(
            table.Seen("alice"),
            rebuilt.History.SeenBy(rebuilt.ViewerOf("alice")).Select(line => line.ToString())
        );
    }

    private static StoryView ViewOf(TestTable table, string player) => (StoryView)table.Observer(player).View!;

    private static string Tree(TestTable table) =>
        table.Apply(new TableInput.Command("alice", new Move("tree", "request"))).Answers!.Single().ToString();

    private static string Sha256(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static string KeyLine(string grammar) =>
        $"key {AlicesKey.PublicKey} {AlicesKey.Sign(Encoding.UTF8.GetBytes($"fairdice story join t1 {Sha256(grammar)}"))}";

    // Built from the spec's formulas alone. A bar parts the path's steps.
    private static string Signed(TestTable table, string path, string verb, int node, string what)
    {
        string digest = path.Split('|').Aggregate("", (above, step) => Sha256(above + step));
        return $"{verb} {node} {what} sig={AlicesKey.Sign(Encoding.UTF8.GetBytes($"{table.Observer("alice").Seed}move 1 {digest} {verb} {what}"))}";
    }

    private static Result<ResolvedTerms> Resolve(string grammar, string words, Receipt? earlier = null) =>
        KnownGames.Standard.Resolve(
            "story",
            Terms.Parse(earlier is null ? $"grammar=x {words}" : words),
            new Documents(grammar, earlier)
        );

    private static TestTable Open(Result<ResolvedTerms> resolved, int seed = 1)
    {
        var table = new TestTable(seed);
        Assert.Null(resolved.Refusal);
        table.Must("harry", "set admit all");
        Assert.Null(
            table
                .Apply(
                    new TableInput.Command(
                        "harry",
                        TableCommandParser.Parse($"rules story {resolved.Value!.Terms}").Value!,
                        resolved.Value.Attachments
                    )
                )
                .Refusal
        );
        return table;
    }

    private static TestTable Seated(TestTable table, string? alicesKey = null)
    {
        table.Must("alice", ["join request", .. alicesKey is null ? Array.Empty<string>() : [alicesKey]]);
        table.Must("alice", $"digest reveal {table.Digest("alice", 1)}");
        table.Committed.Add("alice");
        table.Seat("bob");
        return table;
    }

    private static TestTable Start(string grammar, bool isKeyed = false) =>
        Seated(Open(Resolve(grammar, "")), isKeyed ? KeyLine(grammar) : null);

    private sealed class Documents(string grammar, Receipt? receipt) : IDocuments
    {
        public string? FindDocument(string kind, string reference) => kind == "grammar" ? grammar : null;

        public byte[]? FindReceipt(string id) => receipt?.Id == id ? ReceiptFile.Sign(receipt, TestTable.Key) : null;
    }
}

using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Take5;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Tests.Take5;

public sealed class Take5TableTests
{
    private static readonly Take5Game Game = new();

    public static TheoryData<int, string> Tables =>
        new()
        {
            { 2, "" },
            { 10, "" },
            { 3, "turn_count=1 stack_size=1 win_score=20 deck_size=7" },
            { 5, "turn_count=30 stack_size=9 deck_size=300 bull_range=2-4" },
        };

    [Theory]
    [MemberData(nameof(Tables))]
    public void Every_card_and_bull_of_a_deal_ends_taken_or_on_the_board(int players, string terms)
    {
        var table = Play(terms, [.. Enumerable.Repeat("random", players)], seed: players);
        var watcher = new TableObserver("t1", GameCatalog.Find);
        var taken = new List<int>();
        int bullsBefore = 0;
        foreach (var line in table.Public().Select(line => TableEventParser.Parse(line)))
        {
            watcher.See(line);
            if (watcher.View is Take5View { Latest: Take5Line.Taken taking })
            {
                taken.AddRange(taking.Faces);
            }
            else if (watcher.View is Take5View { Latest: Take5Line.RoundOver over } view)
            {
                int[] dealt =
                [
                    .. RandomOf(table.Receipt, view.Round)
                        .Shuffled(view.Rules.DeckSize)
                        .Take((players * view.Rules.TurnCount) + 4),
                ];
                Assert.Equal(
                    dealt.Order(),
                    taken.Concat(view.Board.Stacks.SelectMany(stack => stack.Cards).Select(card => card.Face)).Order()
                );
                Assert.Equal(
                    view.Rules.CardsOf(dealt).Sum(card => card.Bulls),
                    over.Scores.Sum() - bullsBefore + view.Board.Stacks.Sum(stack => stack.Bulls)
                );
                Assert.Equal(over.Scores, view.Scores);
                (taken, bullsBefore) = ([], over.Scores.Sum());
            }
        }

        Assert.Equal(bullsBefore, Game.StandingsOf(table.Receipt)!.Scores.Sum());
        Assert.True(TestTable.Verify(table.Receipt).IsSound);
    }

    [Fact]
    public void Seats_take_the_shuffle_in_order_and_the_stacks_come_next()
    {
        var table = Play("win_score=1", ["lowest", "lowest"]);
        int[] deck = RandomOf(table.Receipt, 1).Shuffled(104);

        Assert.Contains($"deal {Decimals.Join(deck[..10].Order())}", table.Seen("p1"));
        Assert.Contains($"deal {Decimals.Join(deck[10..20].Order())}", table.Seen("p2"));
        Assert.Contains($"board {Decimals.Join(deck[20..24])}", table.Public());
    }

    [Fact]
    public void Nobody_else_learns_a_hand_a_choice_or_the_sealed_secret()
    {
        var (one, other) = (Started("", 3), Started("", 3));
        var hand = ViewOf(one, 1).Hand;
        one.Must("p1", $"card {hand[0].Face}");
        other.Must("p1", $"card {hand[^1].Face}");

        Assert.All(["p2", "harry"], name => Assert.Equal(one.Seen(name), other.Seen(name)));
        Assert.Equal(one.Public(), other.Public());
        Assert.DoesNotContain(one.Public().Concat(one.Seen("harry")), line =>
            line.StartsWith("deal", StringComparison.Ordinal)
        );
        Assert.Equal(
            $"deal {Decimals.Join(ViewOf(one, 2).Hand.Select(card => card.Face))}",
            Assert.Single(one.Seen("p2"), line => line.StartsWith("deal", StringComparison.Ordinal))
        );

        var seenInPlay = one.Seen("p2").Concat(one.Public()).ToList();
        one.Must("harry", "closing");
        Assert.DoesNotContain(seenInPlay, line =>
            line.Contains(one.Receipt.Draws![0].Shares[0].Usertext, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_house_moves_at_a_missed_deadline_and_the_receipt_says_so()
    {
        var table = Started("turn_count=2 win_score=1 stack_size=1", 2);
        int lowest = ViewOf(table, 2).Hand[0].Face;
        table.Must("p1", $"card {ViewOf(table, 1).Hand[1].Face}");
        for (int waits = 0; waits < 100 && table.Table.Stage == Stage.Genr; waits++)
        {
            table.Wait(120);
            table.ShareAll();
        }

        Assert.Equal(Verdict.Fair, table.Receipt.Verdict);
        Assert.False(table.Receipt.Moves![0].House);
        Assert.Equal(new ReceiptMove(2, $"card {lowest}", 1) { House = true }, table.Receipt.Moves[1]);
        Assert.Equal(1, table.Observer("p1").OwnCommandsTaken);
    }

    [Fact]
    public void A_signed_receipt_with_a_card_from_another_hand_or_another_winner_fails()
    {
        var receipt = Play("win_score=1", ["lowest", "lowest"]).Receipt;
        var moves = receipt.Moves!;

        Assert.False(
            TestTable
                .Verify(receipt with { Moves = [moves[0] with { Move = moves[1].Move }, .. moves.Skip(1)] })
                .IsSound
        );
        Assert.False(
            TestTable.Verify(receipt with { Result = string.Join(' ', receipt.Result!.Split(' ').Reverse()) }).IsSound
        );
    }

    [Theory]
    [InlineData("lowest")]
    [InlineData("random")]
    public void The_counting_bot_wins_most_games(string rival)
    {
        var winners = Enumerable
            .Range(1, 12)
            .Select(seed => Game.StandingsOf(Play("win_score=40", ["counter", rival], seed).Receipt)!.Winners.Single());

        Assert.InRange(winners.Count(seat => seat == 1), 10, 12);
    }

    private static DrawRandom RandomOf(Receipt receipt, int draw) =>
        new(
            DrawRandom.KeyOf(
                receipt.Seed,
                draw,
                "deal",
                receipt.Draws![draw - 1].Shares.Select(share => share.Usertext)
            )
        );

    private static Take5View ViewOf(TestTable table, int seat) => (Take5View)table.Observer($"p{seat}").View!;

    private static TestTable Started(string terms, int players, int seed = 1)
    {
        var table = TestTable.Started(
            $"rules take5 {terms}".TrimEnd(),
            [.. Enumerable.Range(1, players).Select(seat => $"p{seat}")],
            seed
        );
        table.ShareAll();
        return table;
    }

    private static TestTable Play(string terms, string[] names, int seed = 1)
    {
        var table = Started(terms, names.Length, seed);
        var bots = names.Select(name => Game.FindHouseBot(name)!()).ToList();
        while (table.Table.Stage == Stage.Genr)
        {
            int seat = Enumerable.Range(1, bots.Count).First(seat => table.Observer($"p{seat}").AwaitsMove);
            table.Must($"p{seat}", bots[seat - 1].Choose(ViewOf(table, seat)));
            table.ShareAll();
        }

        Assert.Equal(Verdict.Fair, table.Receipt.Verdict);
        return table;
    }
}

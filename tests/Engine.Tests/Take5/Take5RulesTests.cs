using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Take5;

public sealed class Take5RulesTests
{
    private static readonly int[] Starters = [10, 30, 55, 90];

    [Theory]
    [InlineData("", 55, 7)]
    [InlineData("", 11, 5)]
    [InlineData("", 100, 3)]
    [InlineData("", 15, 2)]
    [InlineData("", 104, 1)]
    [InlineData("deck_size=200", 110, 5)]
    [InlineData("bull_range=2-4", 55, 4)]
    [InlineData("bull_range=2-4", 1, 2)]
    public void A_face_has_the_bulls_of_its_first_match_clamped(string terms, int face, int bulls) =>
        Assert.Equal(bulls, Take5Terms.Read(Terms.Parse(terms)).Value!.CardOf(face).Bulls);

    [Fact]
    public void The_standard_deck_has_171_bulls() =>
        Assert.Equal(171, Take5Terms.Standard.CardsOf(Enumerable.Range(1, 104)).Sum(card => card.Bulls));

    [Theory]
    [InlineData("deck_size=23", "deck_size of 24 or more")]
    [InlineData("turn_count=51", "deck_size of 106 or more")]
    [InlineData("turn_count=0", "turn_count is a whole number")]
    [InlineData("stack_size=five", "stack_size is a whole number")]
    [InlineData("win_score=99999999999", "win_score is a whole number")]
    [InlineData("bull_range=7-1", "bull_range is LOW-HIGH")]
    [InlineData("bull_range=0-0", "bull_range is LOW-HIGH")]
    [InlineData("bull_range=3", "bull_range is LOW-HIGH")]
    [InlineData("jokers=2", "no term `jokers`")]
    public void Terms_that_make_no_game_are_refused_with_the_cause(string terms, string cause) =>
        Assert.Contains(
            cause,
            new Take5Game().Define(Terms.Parse(terms), Ruleset.NoAttachments).Refusal!.Text,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("", 10)]
    [InlineData("deck_size=103", 9)]
    [InlineData("deck_size=24", 2)]
    [InlineData("deck_size=1000", 10)]
    public void A_table_seats_no_more_than_the_deck_supplies(string terms, int most) =>
        Assert.Equal(most, new Take5Game().Define(Terms.Parse(terms), Ruleset.NoAttachments).Value!.MaxPlayers);

    [Fact]
    public void Cards_go_lowest_first_on_the_nearest_stack_below() =>
        Assert.Equal(
            ["played 2:31 3:54 1:56", "placed 2 B 31", "placed 3 B 54", "placed 1 C 56", "board 10 30,31,54 55,56 90"],
            new StackedGame("", players: 3).Deal(Starters, [1, 56], [2, 31], [3, 54]).Turn(56, 31, 54).Take(5)
        );

    [Fact]
    public void The_sixth_card_takes_the_full_stack()
    {
        var game = new StackedGame("").Deal(Starters, [1, 11, 13, 15], [2, 12, 14, 16]);
        game.Turn(11, 12);

        Assert.Contains("board 10,11,12,13,14 30 55 90", game.Turn(13, 14));
        Assert.Equal(
            [
                "played 1:15 2:16",
                "taken 1 A 11 10 11 12 13 14",
                "placed 1 A 15",
                "placed 2 A 16",
                "board 15,16 30 55 90",
            ],
            game.Turn(15, 16).Take(5)
        );
    }

    [Fact]
    public void A_card_below_every_stack_waits_for_its_player_to_take_one()
    {
        var game = new StackedGame("").Deal(Starters, [5, 60], [4, 61]);

        Assert.Equal(["played 2:4 1:5", "choosing 2", "to 2: stack request"], game.Turn(5, 4));
        Assert.Equal([2], game.Rules.Awaited);
        Assert.Equal(ErrorCodes.OutOfOrder, game.Send(1, "stack A")!.Code);
        Assert.Equal(ErrorCodes.OutOfOrder, game.Send(2, "card 61")!.Code);
        Assert.Equal(ErrorCodes.IllegalMove, game.Send(2, "stack E")!.Code);
        Assert.Null(game.Send(2, "STACK c"));
        Assert.Equal(
            ["taken 2 C 7 55", "placed 2 C 4", "placed 1 C 5", "board 10 30 4,5 90"],
            game.TakeLines().Take(4)
        );
    }

    [Fact]
    public void The_house_plays_the_lowest_card_and_takes_the_first_cheapest_stack()
    {
        var game = new StackedGame("").Deal([55, 31, 32, 90], [4, 60], [61, 62]);

        Assert.Equal("card 4", game.Rules.StandInMove(1).ToString());
        game.Turn(4, 61);
        Assert.Equal("stack B", game.Rules.StandInMove(1).ToString());
    }

    [Theory]
    [InlineData("card 12", ErrorCodes.IllegalMove)]
    [InlineData("card 0", ErrorCodes.IllegalMove)]
    [InlineData("card", ErrorCodes.Syntax)]
    [InlineData("card -11", ErrorCodes.Syntax)]
    [InlineData("card 11 13", ErrorCodes.Syntax)]
    [InlineData("stack A", ErrorCodes.OutOfOrder)]
    [InlineData("roll 2d6", ErrorCodes.Syntax)]
    public void A_refused_move_changes_nothing(string move, string code)
    {
        var game = new StackedGame("").Deal(Starters, [11, 13], [12, 14]);

        Assert.Equal(code, game.Send(1, move)!.Code);
        Assert.Empty(game.TakeLines());
        Assert.Equal("played 1:11 2:12", game.Turn(11, 12)[0]);
    }

    [Fact]
    public void A_choice_is_final_and_only_its_player_sees_it()
    {
        var game = new StackedGame("").Deal(Starters, [11, 13], [12, 14]);

        Assert.Null(game.Send(1, "card 13"));
        Assert.Equal(ErrorCodes.OutOfOrder, game.Send(1, "card 11")!.Code);
        Assert.Equal(["to 1: accepted card 13", "chosen 1"], game.TakeLines());
    }

    [Fact]
    public void A_tie_for_lowest_means_another_round()
    {
        var game = new StackedGame("turn_count=1 stack_size=1 win_score=3", players: 3).Deal(
            [11, 31, 41, 90],
            [12],
            [32],
            [42]
        );

        Assert.Equal(["scores 5 1 1", "(unsealed)"], game.Turn(12, 32, 42).TakeLast(2));
        Assert.False(game.Rules.IsOver);
        Assert.Equal(("deal", true), game.Owed);

        game.Deal([11, 30, 41, 90], [12], [32], [42]).Turn(12, 32, 42);
        Assert.True(game.Rules.IsOver);
        Assert.Null(game.Owed);
        Assert.Equal("3:2 2:4 1:10", game.Rules.Result);
    }

    [Fact]
    public void The_game_ends_only_between_rounds_and_at_exactly_the_score()
    {
        var game = new StackedGame("turn_count=2 stack_size=2 win_score=8").Deal(Starters, [56, 91], [31, 57]);
        game.Turn(56, 57);

        Assert.False(game.Rules.IsOver);
        game.Turn(91, 31);
        Assert.True(game.Rules.IsOver);
        Assert.Equal("1:0 2:8", game.Rules.Result);
    }
}

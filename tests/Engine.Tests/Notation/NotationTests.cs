using System.Text.Json;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Notation;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Notation;

public sealed class NotationTests
{
    private static readonly KnownAnswers Known = JsonSerializer.Deserialize<KnownAnswers>(
        Repository.Read("spec/notation-answers.json"),
        JsonSerializerOptions.Web
    )!;

    public static TheoryData<string> Texts { get; } = [.. Known.Cases.Select(known => known.Typed)];

    [Theory]
    [MemberData(nameof(Texts))]
    public void What_people_type_has_its_known_answer(string typed)
    {
        var known = Known.Cases.Single(known => known.Typed == typed);
        var (roll, refusal) = DiceRoll.Parse(typed);
        var results = roll?.Roll(new DrawRandom(Convert.FromHexString(Known.Key)));

        Assert.Equal((known.Canonical, known.Refused), (roll?.Canonical, refusal?.Code));
        Assert.Equal(known.Results, results?.Select(result => $"{Decimals.Write(result.Value)} {result.Detail}"));
    }

    [Theory]
    [InlineData("3d6r1", "`rr=1`")]
    [InlineData("3d6!>4", "`!>=5`")]
    [InlineData("2d6>4", "`>=`")]
    [InlineData("2d6>=8", "`2d6 # needs 8`")]
    [InlineData("1d10x10", "`1d10*10`")]
    [InlineData("D66", "`d6*10+d6`")]
    [InlineData("d00", "`d100`")]
    [InlineData("6 4d6", "`6#4d6`")]
    [InlineData("attack d20+5", "the dice come first")]
    public void A_refusal_offers_the_spelling_that_says_it(string typed, string advice) =>
        Assert.Contains(advice, DiceRoll.Parse(typed).Refusal!.Text);

    [Theory]
    [InlineData("", "(", 999, ErrorCodes.Limit)]
    [InlineData("", "max(", 249, ErrorCodes.Limit)]
    [InlineData("d6", "+1", 499, ErrorCodes.TooLong)]
    [InlineData("d6 ", "a", 201, ErrorCodes.TooLong)]
    [InlineData("d", "9", 5000, ErrorCodes.TooLong)]
    public void An_oversized_roll_is_refused(string start, string repeated, int times, string code) =>
        Assert.Equal(code, DiceRoll.Parse(start + string.Concat(Enumerable.Repeat(repeated, times))).Refusal?.Code);

    [Theory]
    [InlineData("2d20kh1+4 # für Zoë", "1751208CFBB7BCB0A16F6B711D24DA0AB01BB4748EAF84F46C963AF3220B492A", 21)]
    [InlineData("3d6! # alone on telnet", "5D2FC04D573CD7E1A205DD6EFD2834D789D436DFB3EBB5C937E7FF62D6370C81", 16)]
    public void A_known_key_gives_its_known_total(string canonical, string key, int total)
    {
        var results = DiceRoll.ReadCanonical(canonical)!.Roll(new DrawRandom(Convert.FromHexString(key)));
        Assert.Equal(total, Assert.Single(results).Value);
    }

    [Theory]
    [InlineData("d20")]
    [InlineData("1d20 +5")]
    [InlineData("1d20 to hit")]
    [InlineData("1d20 #  two spaces")]
    [InlineData("4d6kh3!")]
    public void A_ledger_holds_no_other_spelling(string text)
    {
        Assert.True(DiceRoll.Parse(text).Ok);
        Assert.Null(DiceRoll.ReadCanonical(text));
    }

    [Theory]
    [InlineData("2d6", true)]
    [InlineData("/roll D20 adv", true)]
    [InlineData("6#4d6r1", true)]
    [InlineData("max(4dF, 0)", true)]
    [InlineData("deal", false)]
    [InlineData("15", false)]
    public void A_bare_line_is_known_for_dice(string line, bool expected) =>
        Assert.Equal(expected, DiceRoll.LooksLikeDice(line));

    private sealed record KnownAnswers(string Key, Case[] Cases);

    private sealed record Case(string Typed, string? Canonical, string? Refused, string[]? Results);
}

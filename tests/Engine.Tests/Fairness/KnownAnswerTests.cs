using System.Text.Json.Nodes;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rolls;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Fairness;

public sealed class KnownAnswerTests
{
    private static readonly JsonNode Answers = JsonNode.Parse(Repository.Read("spec/known-answers.json"))!;

    [Theory]
    [InlineData("")]
    [InlineData("abc")]
    public void Tiger_is_the_standard_one(string text) =>
        Assert.Equal((string?)Answers["tiger"]![text], HashKind.Tiger.Digest(text, ""));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Dice_give_the_known_digests_and_outcome(int index)
    {
        var known = Answers["dice"]![index]!;
        var (terms, seed, usertexts) = (
            Terms.Parse((string)known["terms"]!),
            (string)known["seed"]!,
            Texts(known["usertexts"])
        );

        Assert.Null(SharedText.FindFault(seed, "harry", $"t{index + 1}", terms.ToString()));
        Assert.Equal((string?)known["id"], SharedText.IdOf(seed));
        Assert.Equal(
            Texts(known["digests"]),
            usertexts.Select(usertext => HashKind.Find(terms["hash"])!.Digest(seed, usertext))
        );
        Assert.Equal((string?)known["outcome"], DiceOutcome.Of(usertexts, terms["modulo"]!));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Draws_give_the_known_key_and_values(int index)
    {
        var known = Answers["draws"]![index]!;
        string purpose = (string)known["purpose"]!;
        long[] expected = [.. known["values"]!.AsArray().GetValues<long>()];

        byte[] key = DrawRandom.KeyOf(
            (string)known["seed"]!,
            (int)known["number"]!,
            purpose,
            Texts(known["usertexts"])
        );
        var random = new DrawRandom(key);

        Assert.Equal((string?)known["key"], Convert.ToHexString(key));
        Assert.Equal(
            expected,
            known["below"] is { } bound
                ? expected.Select(_ => random.Below((long)bound)).ToList()
                : RollSpec.Parse(purpose.Split(' ')[1]).Value!.Roll(random).Select(value => (long)value)
        );
    }

    [Theory]
    [InlineData(1L, 4294967295u)]
    [InlineData(2L, 4294967295u)]
    [InlineData(6L, 4294967291u)]
    [InlineData(1_000_000L, 4293999999u)]
    [InlineData(2147483648L, 4294967295u)]
    [InlineData(2147483649L, 2147483648u)]
    [InlineData(4294967295L, 4294967294u)]
    [InlineData(4294967296L, 4294967295u)]
    public void The_last_word_taken_completes_a_whole_round_of_values(long bound, uint lastTaken)
    {
        // Words count up from value 0, so ending on the highest value means that each has exactly as many.
        Assert.Equal(0, DrawRandom.Reduce(0, bound));
        Assert.Equal(bound - 1, DrawRandom.Reduce(lastTaken, bound));
        Assert.All(
            new[] { lastTaken + 1L, uint.MaxValue }.Where(word => word > lastTaken && word <= uint.MaxValue),
            word => Assert.Null(DrawRandom.Reduce((uint)word, bound))
        );
    }

    [Theory]
    [InlineData(0L)]
    [InlineData(4294967297L)]
    public void A_bound_outside_a_word_is_a_bug(long bound) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new DrawRandom(new byte[32]).Below(bound));

    private static string[] Texts(JsonNode? list) => [.. list!.AsArray().GetValues<string>()];
}

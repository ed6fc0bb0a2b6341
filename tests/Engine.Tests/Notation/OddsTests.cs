using Fairdice.Engine.Notation;
using Fairdice.Engine.Notation.Odds;

namespace Fairdice.Engine.Tests.Notation;

public sealed class OddsTests
{
    [Theory]
    [InlineData("2d6", 7, 6.0 / 36)]
    [InlineData("d20 adv", 20, 39.0 / 400)]
    [InlineData("4d6dl1", 18, 21.0 / 1296)]
    [InlineData("3d6dh1dl1", 1, 16.0 / 216)]
    [InlineData("d6!", 7, 1.0 / 36)]
    [InlineData("d6!p", 6, 1.0 / 36)]
    [InlineData("d6ro", 1, 1.0 / 36)]
    [InlineData("d6rr<=2", 3, 1.0 / 4)]
    [InlineData("3d10>=8", 3, 0.027)]
    [InlineData("-d6/2", -1, 1.0 / 3)]
    [InlineData("4dF", 0, 19.0 / 81)]
    public void A_total_has_the_chance_that_counting_gives(string dice, int total, double chance) =>
        Assert.Equal(chance, FormulaOdds.Of(Read(dice)).Totals.Chances[total], 12);

    [Theory]
    [InlineData("3d6!pro<=1")]
    [InlineData("4d4!!>=3rr=2kh2")]
    [InlineData("5d10!>=9cs>=8f<=1")]
    [InlineData("6d6ro=1dh2dl1cs>=4")]
    [InlineData("max(2d{1,1,5}!, d8*d2)/d3 - 2dFkl1")]
    public void What_is_worked_out_is_what_the_roller_does(string dice)
    {
        const int samples = 20_000;
        var odds = FormulaOdds.Of(Read(dice));
        var rolled = FormulaOdds.Estimate(Read(dice), samples).Chances;

        Assert.Equal(0, odds.Samples);
        Assert.Equal(1, odds.Totals.Mass, 9);
        Assert.Empty(rolled.Keys.Except(odds.Totals.Chances.Keys));
        Assert.All(odds.Totals.Chances, exact =>
            Assert.Equal(
                exact.Value,
                rolled.GetValueOrDefault(exact.Key),
                (4 * Math.Sqrt(exact.Value / samples)) + (2.0 / samples)
            )
        );
    }

    private static Formula Read(string dice) => DiceRoll.Parse(dice).Value!.Parts[0].Formula;
}

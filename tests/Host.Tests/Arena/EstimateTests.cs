using Fairdice.Host.Cli.Arena;

namespace Fairdice.Host.Tests.Arena;

public sealed class EstimateTests
{
    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(0, 20, 0, 0.1611)]
    [InlineData(29, 29, 0.8830, 1)]
    public void A_rate_has_wilsons_interval(int wins, int games, double low, double high)
    {
        var estimate = Estimate.OfRate(wins, games)!;

        Assert.Equal(low, estimate.Low!.Value, 0.0001);
        Assert.Equal(high, estimate.High!.Value, 0.0001);
    }

    [Theory]
    [InlineData(2, 12.706)]
    [InlineData(10, 2.262)]
    [InlineData(12, 2.201)]
    [InlineData(122, 1.980)]
    public void A_mean_has_students_interval(int count, double t)
    {
        // Half are 4 and half are 6, so the standard error is 1 over the root of count - 1.
        var estimate = Estimate.OfMean([.. Enumerable.Range(0, count).Select(index => 4.0 + (index % 2 * 2))])!;

        Assert.Equal(5, estimate.Value);
        Assert.Equal(t, (estimate.High!.Value - 5) * Math.Sqrt(count - 1), 0.001);
        Assert.Equal(10, estimate.Low!.Value + estimate.High.Value, 1e-9);
    }

    [Fact]
    public void Too_few_samples_claim_no_interval()
    {
        Assert.Null(Estimate.OfRate(0, 0));
        Assert.Null(Estimate.OfMean([]));
        Assert.Equal(new Estimate(7, null, null), Estimate.OfMean([7]));
    }
}

using System.Diagnostics;
using Fairdice.Protocol;
using Xunit.Abstractions;

namespace Fairdice.Host.Tests.Fuzzing;

/// <summary>A quick seeded run of every target. FUZZ_SECONDS makes it a long one, and FUZZ_SEED another.</summary>
public sealed class FuzzTests(ITestOutputHelper output)
{
    private const int QuickInputs = 1500;

    public static TheoryData<string> Targets => [.. FuzzTarget.AllNames];

    [Theory]
    [MemberData(nameof(Targets))]
    public void No_input_breaks(string name)
    {
        var target = FuzzTarget.Create(name);
        using var cleanUp = target as IDisposable;
        int seed = Decimals.Read(Environment.GetEnvironmentVariable("FUZZ_SEED")) ?? 1;
        int? seconds = Decimals.Read(Environment.GetEnvironmentVariable("FUZZ_SECONDS"));
        var mutator = new Mutator([.. target.Seeds], new Random(seed));
        var clock = Stopwatch.StartNew();
        long tried = 0;
        for (; seconds is null ? tried < QuickInputs : clock.Elapsed.TotalSeconds < seconds; tried++)
        {
            byte[] input = mutator.Next();
            if (Record.Exception(() => target.Run(input)) is { } finding)
            {
                Assert.Fail($"Input {tried} of seed {seed}, in Base64: {Convert.ToBase64String(input)}\n{finding}");
            }
        }

        output.WriteLine($"{name}: {tried} inputs");
    }
}

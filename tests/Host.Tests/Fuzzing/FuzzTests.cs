using System.Diagnostics;
using Fairdice.Protocol;
using Xunit.Abstractions;

namespace Fairdice.Host.Tests.Fuzzing;

/// <summary>A quick seeded run of every target. FUZZ_SECONDS makes it a long one, and FUZZ_SEED another.</summary>
public sealed class FuzzTests(ITestOutputHelper output)
{
    private const int QuickInputs = 1500;

    public static TheoryData<string> Targets => [.. TargetTypes.Select(type => type.Name)];

    private static IEnumerable<Type> TargetTypes =>
        typeof(FuzzTarget).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(FuzzTarget)) && !type.IsAbstract);

    [Theory]
    [MemberData(nameof(Targets))]
    public void No_input_breaks(string name)
    {
        var target = (FuzzTarget)Activator.CreateInstance(TargetTypes.Single(type => type.Name == name))!;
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

using System.Collections.Concurrent;
using Fairdice.Engine.Games;
using Fairdice.Protocol;
using Xunit.Abstractions;

namespace Fairdice.ClientLib.Tests.Simulation;

/// <summary>SIMULATION_TABLES sets how many seeds to run, and SIMULATION_SEED the first.</summary>
public sealed class SimulationTests(ITestOutputHelper output)
{
    private const int QuickTables = 500;

    [Fact]
    public void Every_table_keeps_its_promises_under_faults()
    {
        int first = Decimals.Read(Environment.GetEnvironmentVariable("SIMULATION_SEED")) ?? 0;
        int tables = Decimals.Read(Environment.GetEnvironmentVariable("SIMULATION_TABLES")) ?? QuickTables;
        var endings = new ConcurrentDictionary<(string Rules, Verdict Verdict), int>();
        Parallel.For(
            first,
            first + tables,
            new ParallelOptions { MaxDegreeOfParallelism = tables > QuickTables ? Environment.ProcessorCount : 1 },
            seed =>
            {
                try
                {
                    var simulation = new TableSimulation(seed);
                    endings.AddOrUpdate((simulation.Rules, simulation.Run()), 1, (_, count) => count + 1);
                }
                catch (Exception finding)
                {
                    Assert.Fail($"Replay this with SIMULATION_SEED={seed} SIMULATION_TABLES=1.\n{finding}");
                }
            }
        );

        endings
            .OrderBy(ending => ending.Key)
            .ToList()
            .ForEach(ending => output.WriteLine($"{ending.Key.Rules} {ending.Key.Verdict.Word()}: {ending.Value}"));
        if (tables >= QuickTables)
        {
            // A simulation in which some game never finishes, or nobody is ever caught, would prove little.
            Assert.All(GameCatalog.All, kind =>
                Assert.True(
                    endings.ContainsKey((kind.Name, Verdict.Fair)) && endings.ContainsKey((kind.Name, Verdict.Fail)),
                    kind.Name
                )
            );
            Assert.Contains(endings.Keys, ending => ending.Verdict == Verdict.Fraud);
        }
    }
}

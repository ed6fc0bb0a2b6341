using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Xunit.Abstractions;

namespace Fairdice.ClientLib.Tests.Tray;

/// <summary>SIMULATION_TRAYS sets how many seeds to run, and SIMULATION_SEED the first.</summary>
public sealed class TraySimulationTests(ITestOutputHelper output)
{
    private const int QuickTrays = 25;

    private static readonly int Trays = Decimals.Read(Environment.GetEnvironmentVariable("SIMULATION_TRAYS"))
        ?? QuickTrays;

    [Fact]
    public void Every_tray_keeps_its_promises_under_faults()
    {
        var states = new Dictionary<TrayEntryState, int>();
        var verbs = new SortedSet<string>();
        ForEachSeed(seed =>
        {
            var simulation = new TraySimulation(seed);
            simulation.Play();
            var ledger = simulation.FinishHonestly();
            verbs.UnionWith(ledger.Select(entry => entry.Text.Split(' ')[0]));
            foreach (var roll in ledger.Where(entry => entry.Contributors.Count > 1))
            {
                states[roll.State] = states.GetValueOrDefault(roll.State) + 1;
            }
        });

        output.WriteLine(string.Join(", ", states));
        if (Trays >= QuickTrays)
        {
            Assert.Equal([TrayEntryState.Complete, TrayEntryState.Void, TrayEntryState.Hidden], states.Keys.Order());
            Assert.Empty("deck deal turn show discard audit sealed unseal drop".Split(' ').Except(verbs));
        }
    }

    /// <summary>A declined command that is sent again, and a refused request that a second replay overtakes.</summary>
    [Theory]
    [InlineData(37)]
    [InlineData(148)]
    public void An_honest_server_is_not_accused_after_a_rare_race(int seed)
    {
        var simulation = new TraySimulation(seed);
        simulation.Play();
        simulation.FinishHonestly();
        Assert.DoesNotContain(simulation.World.Members, member => member.Failure is ServerFraudException);
    }

    [Fact]
    public void A_server_that_fakes_crashes_never_gets_one_entry_revealed_for_or_reported_in_two_ways()
    {
        int caught = 0;
        ForEachSeed(seed =>
        {
            var simulation = new TraySimulation(seed, takesBack: true);
            simulation.Play();
            foreach (var member in simulation.World.Members)
            {
                caught += member.Failure is ServerFraudException ? 1 : 0;
                Assert.All(RevealsOf(member), signatures => Assert.Single(signatures.Distinct()));
                Assert.All(member.Entries.Where(entry => !entry.WasHidden).GroupBy(entry => entry.Number), reports =>
                    Assert.Single(reports.Select(entry => $"{entry with { OpenRolls = [] }}").Distinct())
                );
            }
        });

        output.WriteLine($"Members who caught it: {caught}");
        Assert.True(caught > 0 || Trays < QuickTrays);
    }

    /// <summary>For each entry, the signatures that came last before each of the member's reveals for it.</summary>
    private static IEnumerable<IEnumerable<string>> RevealsOf(WorldMember member)
    {
        var latest = new Dictionary<string, string>();
        var reveals = new List<(string Number, string Signature)>();
        foreach (string[] words in member.Log.Select(line => line.Split(' ')))
        {
            if (words is ["<", "signed", var number, _, var signature])
            {
                latest[number] = signature;
            }
            else if (words is [">", "reveal", var revealed, _])
            {
                reveals.Add((revealed, latest[revealed]));
            }
        }

        return reveals.GroupBy(reveal => reveal.Number, reveal => reveal.Signature);
    }

    private static void ForEachSeed(Action<int> run)
    {
        int first = Decimals.Read(Environment.GetEnvironmentVariable("SIMULATION_SEED")) ?? 0;
        foreach (int seed in Enumerable.Range(first, Trays))
        {
            try
            {
                run(seed);
            }
            catch (Exception finding)
            {
                Assert.Fail($"Replay this with SIMULATION_SEED={seed} SIMULATION_TRAYS=1.\n{finding}");
            }
        }
    }
}

using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rolls;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Operations;

/// <summary>A real server process, and real signals.</summary>
public sealed class CrashTests
{
    [Fact]
    public async Task After_kill_9_at_every_stage_a_dice_table_goes_on_with_the_same_commitments()
    {
        using var server = await ServerProcess.StartAsync();
        var (keys, seen) = (
            new Dictionary<string, string>(),
            new Dictionary<string, List<string>> { ["harry"] = [], ["alice"] = [] }
        );
        async Task<List<string>> SendAsync(string name, params string[] messages)
        {
            using var client = await server.ConnectAsync();
            var replay = keys.TryGetValue(name, out string? key)
                ? (await client.AskAsync($"rejoin {key}"))
                    .Where(line => line.StartsWith("G ", StringComparison.Ordinal))
                    .ToList()[1..^1]
                : [];
            keys[name] = key ?? await client.LoginAsync(name);
            Assert.Equal(seen[name], replay.Take(seen[name].Count));
            var answer = await client.AskAsync([.. messages.Select(message => $"G t1 | P {message}")]);
            seen[name] = [.. replay, .. answer.Where(line => !line.Contains("digest respond"))];
            return answer;
        }

        string usertext = new('7', 250);
        await SendAsync("harry", "opening", "limit size 1");
        await server.KillAndRestartAsync();
        await SendAsync("harry", "set admit all", "modulo 14");
        string seed = (await SendAsync("alice", "join request"))[^1][^250..];
        await server.KillAndRestartAsync();
        var digests = (
            await SendAsync("alice", $"digest reveal {HashKind.Sha256.Digest(seed, usertext)}", "digest request all")
        )[^2..];
        await server.KillAndRestartAsync();
        Assert.Equal(digests, await SendAsync("alice", "digest request all", $"usertext reveal {usertext}"));
        await SendAsync("harry");
        await server.KillAndRestartAsync();
        await SendAsync("harry", "announce");
        await server.KillAndRestartAsync();
        await SendAsync("alice");

        Assert.Contains(seen["harry"].Single(line => line.Contains("outcome")), seen["alice"]);
        var verified = await CommandRun.OfAsync(
            "verify",
            $"http://{server.AddressOf("http")}/receipts/{SharedText.IdOf(seed)}",
            "--my-digest",
            digests[1][^64..]
        );
        Assert.Equal(0, verified.ExitCode);
    }

    [Fact]
    public async Task A_thousand_rolls_survive_cut_links_and_two_kills_and_each_bot_sees_each_once()
    {
        using var server = await ServerProcess.StartAsync();
        using var proxy = new FlakyProxy(server.AddressOf("text"), meanBytes: 20_000, seed: 1);
        await using var maker = await FairdiceClient.ConnectAsync(server.TextAddress, "maker");
        string game = await maker.NewTableAsync("rolls", "size=3");
        Counter[] bots = [new(), new(), new()];
        var playing = Task.WhenAll(
            bots.Select(
                async (bot, index) =>
                {
                    await using var client = await FairdiceClient.ConnectAsync(proxy.Address, $"bot{index}");
                    return await client.PlayAsync(game, bot);
                }
            )
        );

        foreach (var milestone in bots[0].Milestones.Values)
        {
            await await Task.WhenAny(milestone.Task, playing).InTime();
            await server.KillAndRestartAsync();
        }

        var results = await playing.InTime();
        Assert.All(results, result =>
            Assert.Equal(
                (true, "1000", results[0].Receipt!.Id),
                (result.Report!.IsFair, result.Receipt!.Result, result.Receipt.Id)
            )
        );
        Assert.All(bots, bot => Assert.Equal(bots[0].Rolled, bot.Rolled));
        Assert.Equal(
            Enumerable.Range(1, 1000).Select(number => $"{number}"),
            bots[0].Rolled.Select(roll => roll.Split(' ')[0])
        );
        Assert.InRange(proxy.Cuts, 10, int.MaxValue);
    }

    [SkippableFact]
    public async Task SIGTERM_tells_clients_and_exits_and_tables_resume()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        using var server = await ServerProcess.StartAsync();
        using var client = await server.ConnectAsync();
        string key = await client.LoginAsync("ann");
        string rolled = (await client.AskAsync("play rolls", "roll d20"))[^1];

        await server.SignalAsync("TERM");
        Assert.Equal(["bye stopping"], await client.ReadToEndAsync());
        Assert.Equal(0, (await server.WaitForExitAsync()).ExitCode);

        await server.StartAgainAsync();
        using var again = await server.ConnectAsync();
        Assert.Contains(rolled, await again.AskAsync($"rejoin {key}"));
    }

    private sealed class Counter : Bot<RollsView>
    {
        public List<string> Rolled { get; } = [];

        public Dictionary<int, TaskCompletionSource> Milestones { get; } =
            new[] { 300, 700 }.ToDictionary(
                rolls => rolls,
                _ => new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
            );

        public override string ChooseMove(RollsView view) => view.Rolls.Count < 1000 ? "roll d6" : "closing";

        public override void OnEvent(TableEvent tableEvent)
        {
            if (tableEvent is TableEvent.GameLine { Verb: "rolled" } line)
            {
                Rolled.Add(line.Arguments);
                Milestones.GetValueOrDefault(Rolled.Count)?.SetResult();
            }
        }
    }
}

using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Tests.WebSockets;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Operations;

/// <summary>Whoever asks for too much is refused or absorbed, and everyone else plays on. <c>bench memory</c> does this at full size.</summary>
public sealed class BudgetTests
{
    private const int Megabyte = 1024 * 1024;

    [Fact]
    public async Task Chat_takes_no_memory_and_stops_at_the_share_of_the_disk()
    {
        await using var server = await TestServer.StartAsync("max-disk-mb=12");
        using var greedy = await server.ConnectAsync();
        await greedy.AskAsync("play rolls game=t");
        var heard = new List<string>();
        for (int round = 0; round < 12; round++)
        {
            heard.AddRange(await greedy.AskAsync([.. Enumerable.Repeat($"say {new string('x', 3990)}", 50)]));
        }

        Assert.InRange(heard.Count(line => line.Contains("P said")), 450, 550);
        Assert.StartsWith("G t | P error limit you have stored your share", heard[^1]);
        await AssertOthersPlayAsync(server);
        Assert.Contains("G t | P finish fair", await greedy.AskAsync("closing"));
        Assert.InRange(BudgetOf(server).Total.Memory, 1, Megabyte);

        await server.AdvanceAsync(TimeSpan.FromDays(1));
        Assert.Contains("created u", await greedy.AskAsync("new rolls game=u"));
    }

    [Fact]
    public async Task Large_stories_take_turns_in_memory_and_none_outgrows_its_share()
    {
        await using var server = await TestServer.StartAsync("max-memory-mb=96");
        using var greedy = await server.ConnectAsync();
        string hash = (await greedy.AskAsync(Greed.Upload(Greed.WideGrammar)))[^1].Split(' ')[2];
        var heard = new List<string>();
        foreach (string line in Enumerable.Repeat($"play story grammar={hash}", 6).Concat(Enumerable.Repeat("1", 4)))
        {
            heard.AddRange(await greedy.AskAsync(line));
            Assert.InRange(BudgetOf(server).Total.Memory, 1, 96 * Megabyte);
        }

        Assert.Contains(heard, line => line.Contains("error limit that would take more than your share"));
        await AssertOthersPlayAsync(server);
    }

    [Fact]
    public async Task A_grammar_that_would_not_fit_is_refused_before_it_is_parsed()
    {
        await using var server = await TestServer.StartAsync("max-memory-mb=64");
        using var greedy = await server.ConnectAsync();

        Assert.StartsWith(
            "error limit that would take",
            (await greedy.AskAsync(Greed.Upload(Greed.GrammarOfOptions(500_000, 1))))[^1]
        );
        Assert.StartsWith("grammar stored", (await greedy.AskAsync(Greed.Upload(Greed.GrammarOfOptions(5000, 1))))[^1]);
    }

    [Fact]
    public async Task Readers_who_never_read_hold_a_stretch_of_a_receipt_each()
    {
        await using var server = await TestServer.StartAsync();
        byte[] file = new byte[13 * Megabyte / 2];
        string id = new('a', 32);
        var receipt = new Storage.StoredReceipt(id, "t", server.Clock.GetUtcNow(), IsListed: true, "", file);
        Assert.True(
            await server
                .Services.GetRequiredService<Storage.Journal>()
                .SaveAsync(new Storage.StoreWrite.SaveReceipt(receipt))
        );
        var readers = await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(_ => RawClient.ConnectAsync(server.AddressOf("text"), receiveBufferBytes: 4096))
        );
        foreach (var reader in readers)
        {
            await reader.SendAsync($"receipt request {id}");
            await reader.ReadUntilAsync("receipt part");
        }

        Assert.InRange(BudgetOf(server).Total.Memory, 4 * 100_000, 4 * 500_000);
        await AssertOthersPlayAsync(server);
        Array.ForEach(readers, reader => reader.Dispose());
        await Eventually.HoldsAsync(() => BudgetOf(server).Total.Memory < 100_000);
    }

    [Fact]
    public async Task An_address_has_one_share_for_all_of_its_sessions_and_the_light_are_always_served()
    {
        await using var server = await TestServer.StartAsync("max-memory-mb=64");
        var budget = BudgetOf(server);
        long Fill(string session, string address)
        {
            var holding = new Holding(budget.ShareOf(session, IPAddress.Parse(address)));
            while (holding.TryResize(holding.Bytes + Megabyte) is null) { }

            return holding.Bytes / Megabyte;
        }

        Assert.Equal(
            [18, 10, 0, 9],
            new[] { Fill("a", "192.0.2.1"), Fill("b", "192.0.2.1"), Fill("c", "192.0.2.1"), Fill("d", "192.0.2.2") }
        );
        Assert.InRange(Enumerable.Range(3, 200).Sum(host => Fill($"s{host}", $"192.0.2.{host}")), 1, 19);
        await AssertOthersPlayAsync(server);
    }

    [Fact]
    public async Task A_long_game_goes_on_when_a_crowd_of_larger_holders_has_filled_the_memory()
    {
        await using var server = await TestServer.StartAsync("max-memory-mb=64");
        var budget = BudgetOf(server);
        while (budget.NewHolding(address: null).TryResize(Megabyte) is null) { }

        Assert.Null(budget.ShareOf("player", null).CheckMemory(Megabyte * 3 / 4));
    }

    [Fact]
    public async Task Connections_are_taken_only_as_far_as_their_full_buffers_would_fit()
    {
        await using var server = await TestServer.StartAsync("max-memory-mb=4");
        var gate = server.Services.GetRequiredService<Gate>();

        Assert.Equal(102, Enumerable.Range(0, 300).Count(_ => gate.Enter(address: null).Ok));
    }

    [Fact]
    public async Task Output_that_the_socket_has_not_taken_comes_out_of_its_readers_share()
    {
        await using var server = await TestServer.StartAsync("max-memory-mb=64");
        var budget = BudgetOf(server);
        var socket = new Pipe();
        var cut = new TaskCompletionSource<bool>();
        var outbox = new Outbox(socket.Writer, int.MaxValue, budget, address: null, cut.SetResult);
        outbox.Write(new byte[2 * Megabyte]);
        outbox.Flush();
        Assert.InRange(budget.Total.Memory, 2 * Megabyte, 3 * Megabyte);

        socket.Reader.AdvanceTo((await socket.Reader.ReadAsync()).Buffer.End);
        await outbox.DrainedAsync().InTime();
        Assert.Equal(0, budget.Total.Memory);

        outbox.Write(new byte[30 * Megabyte]);
        outbox.Flush();
        Assert.True(await cut.Task.InTime());
    }

    [Fact]
    public async Task A_message_that_is_slow_to_make_holds_up_no_other_writer()
    {
        await using var server = await TestServer.StartAsync();
        var socket = new Pipe();
        var outbox = new Outbox(socket.Writer, Megabyte, BudgetOf(server), address: null, _ => { });
        var begun = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var allowed = new TaskCompletionSource();
        IEnumerable<byte[]> Slowly()
        {
            begun.SetResult();
            allowed.Task.Wait();
            yield return [1];
        }

        outbox.WritePaced(Slowly(), effort: Effort.Light);
        await begun.Task.InTime();
        await Task.Run(() => outbox.Write([2])).InTime();
        allowed.SetResult();

        Assert.Equal([1, 2], (await socket.Reader.ReadAtLeastAsync(2).AsTask().InTime()).Buffer.ToArray());
    }

    [Fact]
    public async Task In_a_crowd_even_a_little_work_has_to_queue()
    {
        await using var server = await TestServer.StartAsync();
        var budget = BudgetOf(server);
        var newcomer = budget.ShareOf("newcomer", null);
        newcomer.AddWork(TimeSpan.FromSeconds(0.25));
        Assert.True(newcomer.TakeTurnAsync().AsTask().IsCompleted);

        while (!budget.Lane.IsCrowded)
        {
            _ = budget.Lane.EnterAsync(new Account(), address: null);
        }

        Assert.False(newcomer.TakeTurnAsync().AsTask().IsCompleted);
        Assert.True(budget.ShareOf("bystander", null).TakeTurnAsync().AsTask().IsCompleted);
    }

    [Fact]
    public async Task Requests_count_toward_an_address_and_its_share_of_the_processor()
    {
        await using var server = await TestServer.StartAsync("max-connections-per-address=100");
        using var http = new HttpClient { BaseAddress = server.Http };
        await http.GetStringAsync("openapi/v1.json");

        await Eventually.HoldsAsync(() => BudgetOf(server).ShareOf("any", IPAddress.Loopback).Address!.Work > 0);
    }

    [Fact]
    public async Task Headers_longer_than_a_connections_input_buffer_are_read()
    {
        await using var server = await TestServer.StartAsync();
        using var http = new HttpClient { BaseAddress = server.Http };
        http.DefaultRequestHeaders.Add("Cookie", $"other={new string('x', 20_000)}");

        Assert.StartsWith("ok", await http.GetStringAsync("healthz").InTime());
    }

    [Fact]
    public async Task A_broken_body_is_refused_and_is_no_fault_of_the_servers()
    {
        await using var server = await TestServer.StartAsync();
        using var client = await RawClient.ConnectAsync(server.AddressOf("http"));
        await client.SendAsync("POST /trays HTTP/1.1", "Host: localhost", "Transfer-Encoding: chunked", "", "nonsense");

        await client.ReadUntilAsync("HTTP/1.1 400");
        await client.ReadUntilAsync("the request's body is broken");
        Assert.DoesNotContain("ERR", server.Log);
    }

    [Fact]
    public async Task Work_that_needs_no_lane_goes_on_while_the_lane_is_full()
    {
        await using var server = await TestServer.StartAsync();
        var busy = BudgetOf(server).ShareOf("busy", null);
        busy.AddWork(TimeSpan.FromSeconds(900));
        var inside = new List<Turn>();
        Task<Turn> waiting;
        while ((waiting = busy.TakeTurnAsync().AsTask()).IsCompleted)
        {
            inside.Add(await waiting);
        }

        await BudgetOf(server).ShareOf("light", null).TakeTurnAsync().AsTask().InTime();
        Assert.False(waiting.IsCompleted);
        inside[0].Dispose();
        await waiting.InTime();
    }

    [Fact]
    public void A_client_with_short_turns_passes_a_crowd_with_long_ones_and_none_of_those_starves()
    {
        var lane = new SlowLane(width: 1);
        var clients = Enumerable.Range(0, 21).Select(_ => new Account()).ToList();
        var admissions = clients.ConvertAll(client => lane.EnterAsync(client, address: null));
        var served = new List<int>();
        while (served.Count < 300)
        {
            int inside = admissions.FindIndex(admission => admission.IsCompleted);
            served.Add(inside);
            lane.Exit(clients[inside], address: null, TimeSpan.FromMilliseconds(inside == 0 ? 1 : 250));
            admissions[inside] = lane.EnterAsync(clients[inside], address: null);
        }

        // It cannot follow itself, since the lane is given away before it asks again.
        Assert.InRange(served.Count(client => client == 0), 120, 150);
        Assert.All(Enumerable.Range(1, 20), client => Assert.InRange(served.Count(one => one == client), 7, 9));
    }

    [Fact]
    public async Task A_greedy_client_on_every_door_stops_nobody_and_all_that_it_held_comes_back()
    {
        await using var server = await TestServer.StartAsync("max-memory-mb=24");
        using (var greed = new Greed(server.AddressOf, scale: 12))
        {
            await Task.WhenAll(Enumerable.Range(1, 2).Select(seed => greed.RunAsync(seed, connections: 30)));
            await AssertOthersPlayAsync(server);
        }

        await Eventually.HoldsAsync(() =>
        {
            server.Clock.Advance(TimeSpan.FromMinutes(1));
            return BudgetOf(server).Total.Memory == 0;
        });
    }

    private static ServerBudget BudgetOf(TestServer server) => server.Services.GetRequiredService<ServerBudget>();

    private static async Task AssertOthersPlayAsync(TestServer server)
    {
        using var other = await server.ConnectAsync();
        Assert.Contains(await other.AskAsync("play rolls", "roll d6", "closing"), line => line.Contains("finish fair"));
    }
}

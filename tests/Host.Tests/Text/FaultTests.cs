using System.Net.Sockets;
using System.Text;
using Fairdice.ClientLib;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Text;

/// <summary>Inputs that have broken other game servers.</summary>
public sealed class FaultTests
{
    [Fact]
    public async Task When_the_old_socket_closes_after_a_rejoin_the_new_one_keeps_the_seat()
    {
        await using var server = await TestServer.StartAsync();
        using var old = await server.ConnectAsync();
        string key = await old.LoginAsync("alice");
        await old.AskAsync("new rolls game=t1", "join request trust");
        using var fresh = await server.ConnectAsync();
        await fresh.AskAsync($"rejoin {key}");

        Assert.Equal(["bye replaced"], await old.AskAsync("closing"));
        await server.AdvanceAsync(TimeSpan.FromMinutes(10));
        Assert.Equal(["G t1 | P said 1 here"], await fresh.AskAsync("say here"));
    }

    [Fact]
    public async Task Commands_in_one_write_and_then_a_half_close_are_all_answered_in_order()
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1");
        using var client = await server.ConnectAsync();
        await client.SendAsync("login nc\nplay rolls\nroll d6\nping\nroll 2x\nroll d8\nlist\nroll d10"u8.ToArray());
        await Verify(string.Join('\n', await client.HangUpAsync()));
    }

    [Fact]
    public async Task PuTTYs_negotiation_split_at_every_offset_leaves_the_command_whole()
    {
        byte[] input =
        [
            .. Convert.FromHexString("FFFB1FFFFB20FFFB18FFFB27FFFD01FFFB03FFFD03FFFA1F0050000AFFF0"),
            .. "lisé\bt\r\0"u8,
        ];
        await using var server = await TestServer.StartAsync();
        for (int at = 0; at < input.Length; at++)
        {
            using var client = await server.ConnectAsync();
            await client.SendAsync(input[..at]);
            await client.ReadUntilAsync("help");
            await client.SendAsync(input[at..]);
            Assert.Equal(["end"], await client.HangUpAsync());
        }
    }

    [Fact]
    public async Task Ten_megabytes_without_a_line_end_get_one_error()
    {
        await using var server = await TestServer.StartAsync();
        using var client = await server.ConnectAsync();
        await client.AskAsync();
        await client.SendAsync(Encoding.ASCII.GetBytes(new string('x', 10_000_000)));
        Assert.Equal(["error too-long a line may hold at most 4096 bytes", "end"], await client.AskAsync("", "list"));
    }

    [Fact]
    public async Task Control_characters_never_reach_another_player()
    {
        await using var server = await TestServer.StartAsync();
        using var alice = await server.ConnectAsync();
        using var bob = await server.ConnectAsync();
        await alice.AskAsync("new rolls game=t1", "join request trust");
        await bob.AskAsync("G t1 | P join request trust");
        await alice.AskAsync("say a\u001b[2Jb\u0007\u009b\u2028\0c\td");
        Assert.Equal(["G t1 | P said 1 abc d"], await bob.AskAsync());
    }

    [Fact]
    public async Task A_spectator_who_never_reads_is_closed_and_a_healthy_rejoin_to_a_longer_backlog_succeeds()
    {
        const int Rolls = 4000;
        await using var server = await TestServer.StartAsync("max-queue-bytes=300000");
        using var player = await server.ConnectAsync();
        string key = await player.LoginAsync("alice");
        await player.AskAsync("new rolls game=t1 size=1", "join request trust");
        using var spectator = await RawClient.ConnectAsync(server.AddressOf("text"), receiveBufferBytes: 2048);
        await spectator.AskAsync("watch t1");

        for (int sent = 0; sent < Rolls; sent += 20)
        {
            Assert.Equal(60, (await player.AskAsync([.. Enumerable.Repeat("roll shuffle:500", 20)])).Count);
        }

        Assert.InRange((await spectator.ReadToEndAsync()).Count(line => line.Contains("P rolled")), 0, Rolls - 1);
        using var again = await server.ConnectAsync();
        Assert.Equal(Rolls, (await again.AskAsync($"rejoin {key}")).Count(line => line.Contains("P rolled")));
    }

    [Fact]
    public async Task When_every_seat_sends_at_the_same_instant_all_are_taken()
    {
        await using var server = await TestServer.StartAsync();
        await using var host = await server.ConnectClientAsync("harry");
        await host.HostAsync("t1", new TableOptions { Size = 40 });
        var results = await Task.WhenAll(
                Enumerable
                    .Range(1, 40)
                    .Select(async number =>
                    {
                        await using var player = await server.ConnectClientAsync($"p{number}");
                        var seat = await player.JoinAsync("t1");
                        return await seat.WaitForResultAsync();
                    })
            )
            .InTime();

        Assert.All(results, result =>
            Assert.Equal((Verdict.Fair, results[0].Outcome), (result.Verdict, result.Outcome))
        );
    }

    [Fact]
    public async Task Tables_opened_at_the_same_instant_have_unrelated_secrets()
    {
        var secrets = await Task.WhenAll(
            Enumerable
                .Range(0, 2)
                .Select(async _ =>
                {
                    // Same clock, same names, same commands.
                    await using var server = await TestServer.StartAsync();
                    using var client = await server.ConnectAsync();
                    var lines = await client.AskAsync("login ann", "play dice game=a", "play dice game=b");
                    return lines
                        .Where(line => line.Contains("usertext respond 0") || line.Contains("P seed"))
                        .Select(line => line[^40..])
                        .ToList();
                })
        );

        Assert.Equal(8, secrets.SelectMany(found => found).Distinct().Count());
    }

    [Fact]
    public async Task No_output_error_or_log_holds_an_unrevealed_secret_a_key_or_a_password()
    {
        await using var server = await TestServer.StartAsync("password=hunter2 log-format=json");
        using var scenario = new Scenario(server);
        string[] lines = (
            await scenario.PlayAsync(
                """
                alice> password hunter3
                alice> password hunter2
                alice> login alice sesame
                alice> new dice game=t1
                alice> join request
                alice> digest reveal {digest}
                bob> password hunter2
                bob> G t1 | P join request
                bob> digest reveal {digest}
                eve> password hunter2
                eve> watch t1
                alice> usertext reveal {usertext}
                alice> usertext {usertext}
                alice> {usertext}
                alice> {key}
                alice> rejoin {key}
                @ wait 120
                """
            )
        ).Split('\n');
        using var http = new HttpClient { BaseAddress = server.Http };
        string receipt = await http.GetStringAsync(
            $"/receipts/{lines.First(line => line.Contains("receipt id"))[^32..]}?password=hunter2"
        );
        string heard = string.Join(
            '\n',
            lines.Where(line => line.Contains("< ") && !line.StartsWith("alice< welcome", StringComparison.Ordinal))
        );

        string[] secrets =
        [
            "hunter",
            "sesame",
            lines.First(line => line.Contains("> usertext reveal"))[^250..][..24],
            lines.First(line => line.Contains("< welcome"))[^64..][..24],
        ];
        Assert.Contains("Table \\\"t1\\\" ended", server.Log);
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, heard + server.Log + receipt));
    }

    [Fact]
    public async Task The_kernel_probes_a_silent_link_so_telnet_need_not_answer_pings()
    {
        using var listener = Doors.Transport.Sockets.SocketListener.Bind(
            new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0)
        );
        listener.Listen();
        using var client = await RawClient.ConnectAsync((System.Net.IPEndPoint)listener.LocalEndPoint!);
        using var accepted = await listener.AcceptAsync();
        int Option(SocketOptionName name) => (int)accepted.GetSocketOption(SocketOptionLevel.Tcp, name)!;

        Assert.NotEqual(0, accepted.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive));
        Assert.Equal(
            60,
            Option(SocketOptionName.TcpKeepAliveTime)
                + (Option(SocketOptionName.TcpKeepAliveInterval) * Option(SocketOptionName.TcpKeepAliveRetryCount))
        );

        await using var server = await TestServer.StartAsync();
        using var person = await server.ConnectAsync();
        await person.AskAsync("help");
        await server.AdvanceAsync(TimeSpan.FromDays(1));
        Assert.Equal(["end"], await person.AskAsync("list"));
    }
}

using System.Text;
using Fairdice.Host.Live.Relay;
using Fairdice.Host.Tests.WebSockets;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Rooms;

public sealed class RoomLoadTests
{
    // The clock stands still, so a sender that was slowed to the usual rate would wait for ever.
    private const string Unpaced = "max-message-rate=1000000";

    [Fact]
    public async Task Eight_members_that_never_read_do_not_hold_up_two_that_talk()
    {
        const int Count = 5000;
        await using var server = await TestServer.StartAsync(Unpaced);
        var deaf = await Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(number => SocketClient.ConnectAsync(server, number < 4 ? "/g/r" : $"/g/r?id={number}"))
        );
        using var ann = await SocketClient.ConnectAsync(server, "/g/r");
        using var bob = await SocketClient.ConnectAsync(server, "/g/r");
        string padding = new('x', 1000);

        // A hundred at a time, so that the talkers' own queues never fill.
        for (int first = 0; first < Count; first += 100)
        {
            await Task.WhenAll(
                new[] { ann, bob }.Select(async talker =>
                {
                    for (int number = first; number < first + 100; number++)
                    {
                        await talker.SendAsync($"[{number},\"{padding}\"]");
                    }

                    for (int expected = first; expected < first + 100; )
                    {
                        if ((await talker.ReadJsonAsync())["Body"] is { } body)
                        {
                            Assert.Equal(expected++, (int)body[0]!);
                        }
                    }
                })
            );
        }

        Array.ForEach(deaf, client => client.Dispose());
    }

    [Fact]
    public async Task A_member_that_drops_and_resumes_over_and_over_gets_each_message_once()
    {
        const int Count = 3000;
        await using var server = await TestServer.StartAsync(Unpaced);
        var flaky = await SocketClient.ConnectAsync(server, "/g/r?id=flaky");
        long lastNum = (long)(await flaky.ReadJsonAsync())["Num"]!;
        using var sender = await SocketClient.ConnectAsync(server, "/g/r");
        var sending = Task.Run(async () =>
        {
            for (int number = 0; number < Count; number++)
            {
                await sender.SendAsync($"{number}");
            }
        });

        var heard = new List<string>();
        while (heard.Count < Count)
        {
            var envelope = await flaky.ReadJsonAsync();
            Assert.Equal(++lastNum, (long)envelope["Num"]!);
            heard.AddRange(
                (string?)envelope["Body"] is { } body ? [Encoding.UTF8.GetString(Convert.FromBase64String(body))] : []
            );
            if (lastNum % 97 == 0)
            {
                flaky.Dispose();
                flaky = await SocketClient.ConnectAsync(server, $"/g/r?id=flaky&lastnum={lastNum}");
            }
        }

        await sending;
        flaky.Dispose();
        Assert.Equal(Enumerable.Range(0, Count).Select(number => $"{number}"), heard);
    }

    [Fact]
    public async Task A_backlog_longer_than_the_queue_is_sent_at_the_readers_pace()
    {
        await using var server = await TestServer.StartAsync("max-queue-bytes=4096 max-room-history-bytes=20000000");
        using var gone = await SocketClient.ConnectAsync(server, "/g/r?id=ann");
        await gone.CloseAsync();
        using var sender = await SocketClient.ConnectAsync(server, "/g/r");
        await sender.ReadAsync();
        for (int count = 0; count < 200; count++)
        {
            await sender.SendAsync(new string('1', 60_000));
        }

        await sender.CloseAsync();

        using var back = await SocketClient.ConnectAsync(server, "/g/r?id=ann&lastnum=1");

        for (int num = 2; num < 202; num++)
        {
            Assert.Equal(num, (int)(await back.ReadJsonAsync())["Num"]!);
        }
    }

    [Fact]
    public async Task After_a_storm_of_joins_and_leaves_no_room_or_timer_is_left()
    {
        var timers = new TimerCount();
        await using var server = await TestServer.StartAsync(replace: timers.Install);
        var rooms = server.Services.GetRequiredService<LocalRooms>();
        int before = timers.Live;

        await Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(worker =>
                    Task.Run(async () =>
                    {
                        for (int turn = 0; turn < 25; turn++)
                        {
                            string query = (turn % 3) switch
                            {
                                0 => "",
                                1 => $"?id={worker % 3}",
                                _ => $"?id={worker % 3}&lastnum={turn}",
                            };
                            using var client = await SocketClient.ConnectAsync(
                                server,
                                $"/g/{(worker + turn) % 5}{query}"
                            );
                            await (turn % 2 == 0 ? client.CloseAsync() : Task.CompletedTask);
                        }
                    })
                )
        );

        Assert.NotEqual(0, rooms.Count);
        await Eventually.HoldsAsync(
            () => rooms.Count == 0 && timers.Live == before,
            () => server.AdvanceAsync(TimeSpan.FromSeconds(5))
        );
    }
}

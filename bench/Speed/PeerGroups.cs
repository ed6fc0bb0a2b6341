using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Fairdice.Bench.Processes;
using static Fairdice.Bench.Speed.FairdiceGroups;

namespace Fairdice.Bench.Speed;

/// <summary>The same groups on the other servers, spoken at the wire so that one driver loads them all alike.</summary>
internal static class PeerGroups
{
    private const char ColyseusJoin = '\n';
    private const char ColyseusData = '\r';

    private static readonly HttpClient Http = new();

    public static async Task<Member[]> BoardgameAsync(Served server, int group) =>
        [await BoardgamePlayerAsync(server, group, 0), await BoardgamePlayerAsync(server, group, 1)];

    public static Task<Member[]> NatsAsync(Served server, int group) =>
        RoomAsync(async () =>
        {
            var link = await LineSocket.ConnectAsync(server["nats"]);
            await link.SendAsync(
                $"CONNECT {{\"verbose\":false,\"echo\":false,\"protocol\":1}}\r\nSUB r{group} 1\r\nPING"
            );
            await link.ReadUntilAsync("PONG");
            return new Member(
                link,
                async () => await link.SendAsync($"PUB r{group} {Message.Length}\r\n{Message}"),
                async () =>
                {
                    while (await link.ReadAsync() is var line && line != Message)
                    {
                        _ = line == "PING" ? await link.SendAsync("PONG") : 0;
                    }
                }
            );
        });

    public static Task<Member[]> ColyseusAsync(Served server, int group) =>
        RoomAsync(async () =>
        {
            using var answer = await Http.PostAsJsonAsync(
                $"http://{server["ws"]}/matchmake/joinOrCreate/relay",
                new { group }
            );
            var seat = JsonNode.Parse(await answer.Content.ReadAsStringAsync())!;
            var link = await MessageSocket.ConnectAsync(
                $"ws://{server["ws"]}/{seat["processId"]}/{seat["roomId"]}?sessionId={seat["sessionId"]}"
            );
            await link.ReadAsync();
            await link.SendAsync([(byte)ColyseusJoin]);

            // The type "m", and then the JSON as one MessagePack string.
            byte[] packet =
            [
                (byte)ColyseusData,
                0xA1,
                (byte)'m',
                0xD9,
                (byte)Message.Length,
                .. Encoding.ASCII.GetBytes(Message),
            ];
            return new Member(link, () => link.SendAsync(packet), async () => await link.ReadUntilAsync(Message));
        });

    // Socket.IO over a WebSocket: 40 connects a namespace, 42 is an event, and 2 is a ping that wants a 3.
    private static async Task<Member> BoardgamePlayerAsync(Served server, int group, int player)
    {
        var link = await MessageSocket.ConnectAsync($"ws://{server["ws"]}/socket.io/?EIO=4&transport=websocket");
        await link.ReadAsync();
        await link.SendAsync("40/rolls,");
        await link.ReadAsync();
        await link.SendAsync($"""42/rolls,["sync","m{group}","{player}",null,2]""");
        await link.ReadUntilAsync("\"sync\"");
        int state = 0;
        return new Member(
            link,
            () =>
                link.SendAsync(
                    $$$"""42/rolls,["update",{"type":"MAKE_MOVE","payload":{"type":"roll","args":[],"playerID":"{{{player}}}"}},{{{state}}},"m{{{group}}}","{{{player}}}"]"""
                ),
            async () =>
            {
                string message;
                do
                {
                    message = await link.ReadAsync();
                    if (message == "2")
                    {
                        await link.SendAsync("3");
                    }
                } while (!message.StartsWith("42/rolls,[\"update\"", StringComparison.Ordinal));

                state++;
            }
        );
    }
}

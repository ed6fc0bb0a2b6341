using Fairdice.Bench.Processes;

namespace Fairdice.Bench.Speed;

/// <summary>The growth of a fresh server's resident memory, for each idle connection in a room.</summary>
internal sealed class IdleMemory : Measurement
{
    private const int Connections = 5000;
    private const int Runs = 3;
    private const double Target = 0.9;

    // These come before the first reading, so that loading and compiling the code is not counted.
    private const int WarmUpConnections = 400;

    // Long enough for each server to notice that it is idle, and to collect its garbage if it ever does.
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(30);

    public override string Name => "idle";

    public override string Summary => "memory for 5,000 idle connections in rooms, against Node's ws";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        var (text, webSocket, node) = (new List<double>(), new List<double>(), new List<double>());
        for (int run = 0; run < Runs; run++)
        {
            double[] each = await Task.WhenAll(
                MeasureAsync(await Served.FairdiceAsync(), FairdiceGroups.TextRoomAsync),
                MeasureAsync(await Served.FairdiceAsync(), FairdiceGroups.WebSocketRoomAsync),
                MeasureAsync(await Served.NodeAsync("ws.js"), FairdiceGroups.WebSocketRoomAsync)
            );
            text.Add(each[0]);
            webSocket.Add(each[1]);
            node.Add(each[2]);
        }

        Console.WriteLine($"Node ws              {Median(node):F1} KiB each");
        Console.WriteLine($"fairdice, text       {Median(text):F1} KiB each, ratio {Median(text) / Median(node):F2}");
        Console.WriteLine(
            $"fairdice, WebSocket  {Median(webSocket):F1} KiB each, ratio {Median(webSocket) / Median(node):F2}; target at most {Target}"
        );
        return Math.Max(Median(text), Median(webSocket)) <= Target * Median(node);
    }

    private static async Task<double> MeasureAsync(Served server, Func<Served, int, Task<Member[]>> openRoom)
    {
        using (server)
        {
            var members = new List<Member>();
            async Task<long> FillAsync(int upTo)
            {
                while (members.Count < upTo)
                {
                    members.AddRange(await openRoom(server, members.Count));
                }

                await Task.Delay(Rest);
                return server.ResidentBytes;
            }

            long before = await FillAsync(WarmUpConnections);
            long after = await FillAsync(WarmUpConnections + Connections);
            members.ForEach(member => member.Link.Dispose());
            return (after - before) / 1024.0 / Connections;
        }
    }
}

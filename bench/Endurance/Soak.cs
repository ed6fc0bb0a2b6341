using Fairdice.Bench.Processes;
using Fairdice.Bench.Speed;
using Fairdice.Protocol;

namespace Fairdice.Bench.Endurance;

/// <summary>A closed table is kept for ten minutes, so memory can be flat only after the first ten.</summary>
internal sealed class Soak : Measurement
{
    private const int FillingMinutes = 11;
    private const double MostGrowth = 1.1;

    public override string Name => "soak";

    public override string Summary =>
        "[MINUTES]: memory over ten minutes of games, rooms and passing connections, once replays have filled";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        int minutes = FillingMinutes + (Decimals.Read(arguments.FirstOrDefault(), least: 2) ?? 10);
        using var server = await Served.FairdiceAsync();
        using var stop = new CancellationTokenSource();
        var load = new MixedLoad(server["text"].ToString(), pause: TimeSpan.FromSeconds(1));
        var (playing, visiting) = (load.RunAsync(pairs: 10), VisitAsync(server, stop.Token));
        var megabytes = new List<double>();
        var eitherStopped = Task.WhenAny(playing, visiting);
        while (megabytes.Count < minutes)
        {
            if (await Task.WhenAny(eitherStopped, Task.Delay(TimeSpan.FromMinutes(1))) == eitherStopped)
            {
                break;
            }

            megabytes.Add(server.ResidentBytes / 1024.0 / 1024);
            Console.WriteLine($"minute {megabytes.Count}: {megabytes[^1]:F0} MiB, {load.Receipts.Count} games");
        }

        load.Stop();
        await stop.CancelAsync();
        await playing;
        var steady = megabytes[FillingMinutes..];
        var (early, late) = (steady[..(steady.Count / 2)].Average(), steady[(steady.Count / 2)..].Average());
        Console.WriteLine(
            $"{await visiting} room visitors; {early:F0} MiB in the first half of the steady stretch, and {late:F0} MiB in the second"
        );
        return late <= MostGrowth * early;
    }

    private static async Task<int> VisitAsync(Served server, CancellationToken stop)
    {
        int rooms = 0;
        for (; !stop.IsCancellationRequested; rooms++)
        {
            var members = await (
                rooms % 2 == 0
                    ? FairdiceGroups.TextRoomAsync(server, rooms)
                    : FairdiceGroups.WebSocketRoomAsync(server, rooms)
            );
            using var visit = new TurnTaking([server], [members], hearsOwn: false);
            await visit.RunAsync(turns: 40);
            await Task.Delay(250, CancellationToken.None);
        }

        return rooms * FairdiceGroups.RoomSize;
    }
}

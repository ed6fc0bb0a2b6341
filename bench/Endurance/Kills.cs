using Fairdice.Bench.Processes;
using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Protocol;

namespace Fairdice.Bench.Endurance;

internal sealed class Kills : Measurement
{
    private const int Pairs = 10;

    public override string Name => "kills";

    public override string Summary => "[N]: kill -9 the server 100 times while all games are played, and lose nothing";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        int kills = Decimals.Read(arguments.FirstOrDefault()) ?? 100;
        using var server = await Served.FairdiceAsync("--text-port", $"{Served.FreePort()}");
        var load = new MixedLoad(server["text"].ToString(), TimeSpan.Zero) { GamesPerName = 5 };
        var tray = new TrayLoad();
        Task[] loads =
        [
            load.RunAsync(Pairs),
            tray.RunAsync(server["text"].ToString(), server["text"].ToString(), terms: ""),
        ];
        var playing = Task.WhenAny(loads);
        while (tray.Rolls == 0 && !playing.IsCompleted)
        {
            await Task.Delay(10);
        }

        for (int kill = 0; kill < kills && !playing.IsCompleted; kill++)
        {
            // Each kill waits until play is really under way again, and then falls at a random moment.
            for (int finished = load.Receipts.Count; load.Receipts.Count < finished + 3 && !playing.IsCompleted; )
            {
                await Task.Delay(10);
            }

            await Task.Delay(Random.Shared.Next(300));
            await server.RestartAsync();
        }

        load.Stop();
        tray.Stop();
        await Task.WhenAll(loads).WaitAsync(TimeSpan.FromMinutes(3));
        await using var auditor = await FairdiceClient.ConnectAsync(server["text"].ToString(), "auditor");
        int kept = 0;
        foreach (string id in load.Receipts)
        {
            kept += ReceiptVerifier.Verify(await auditor.GetReceiptAsync(id), auditor.ServerKey).IsFair ? 1 : 0;
        }

        Console.WriteLine(
            $"{kills} kills; {load.Receipts.Count} games, all fair; {kept} of their receipts are still served and verify"
        );
        Console.WriteLine($"{tray.Rolls} rolls at a tray, of which {tray.Blamed} blamed a member");
        return kept == load.Receipts.Count && tray.Blamed == 0;
    }
}

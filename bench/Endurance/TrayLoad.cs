using Fairdice.ClientLib;
using Fairdice.Engine.Tray;

namespace Fairdice.Bench.Endurance;

/// <summary>Two checking members who roll in turn at one tray. A lie ends the run with an exception.</summary>
internal sealed class TrayLoad
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private volatile bool _isStopping;

    public int Rolls { get; private set; }

    /// <summary>Rolls that were void, and named a member as missing.</summary>
    public int Blamed { get; private set; }

    public async Task RunAsync(string firstAddress, string secondAddress, string terms)
    {
        await using var first = await FairdiceClient.ConnectAsync(firstAddress, "tray-a");
        await using var second = await FairdiceClient.ConnectAsync(secondAddress, "tray-b");
        string game = await first.NewTableAsync("tray", terms);
        TrayMember[] members = [await first.JoinTrayAsync(game), await second.JoinTrayAsync(game)];
        while (!_isStopping)
        {
            var entry = await members[Rolls++ % members.Length].RollAsync("d20");
            if (entry.State != TrayEntryState.Complete)
            {
                Blamed += entry.Missing.Count > 0 ? 1 : 0;
                Console.WriteLine(entry);
            }

            await Task.Delay(Pause);
        }
    }

    public void Stop() => _isStopping = true;
}

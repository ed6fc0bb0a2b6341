using Fairdice.Bench.Processes;

namespace Fairdice.Bench.Speed;

/// <summary>Fairdice and one peer under the same load, in interleaved runs.</summary>
internal abstract class Comparison : Measurement
{
    public const int Runs = 5;
    public const int WarmUpRuns = 3;

    protected abstract string Peer { get; }

    /// <summary>The most of the peer's CPU time that Fairdice may take.</summary>
    protected abstract double Target { get; }

    protected abstract int Turns { get; }

    protected virtual bool HearsOwn => false;

    public static void Print(string name, Sample sample) =>
        Console.WriteLine(
            $"{name, -14} {sample.CpuMicroseconds, 7:F1} µs CPU each {sample.PerSecond, 8:F0}/s   p50 {sample.P50Milliseconds:F1} ms   p99 {sample.P99Milliseconds:F1} ms"
        );

    public override async Task<bool> RunAsync(string[] arguments)
    {
        using var ours = await Served.FairdiceAsync(arguments);
        using var theirs = await StartPeerAsync();
        using var ourLoad = await TurnTaking.OpenAsync([ours], group => OpenOursAsync(ours, group), HearsOwn);
        using var theirLoad = await TurnTaking.OpenAsync([theirs], group => OpenTheirsAsync(theirs, group), HearsOwn);
        var (ourRuns, theirRuns) = (new List<Sample>(), new List<Sample>());
        for (int run = 0; run < WarmUpRuns + Runs; run++)
        {
            ourRuns.Add(await ourLoad.RunAsync(Turns));
            theirRuns.Add(await theirLoad.RunAsync(Turns));
        }

        var (our, their) = (TurnTaking.MedianOf(ourRuns[WarmUpRuns..]), TurnTaking.MedianOf(theirRuns[WarmUpRuns..]));
        Print("fairdice", our);
        Print(Peer, their);
        Console.WriteLine(
            $"ratio {our.CpuMicroseconds / their.CpuMicroseconds:F2}, target at most {Target}; {Runs} runs of {Turns * TurnTaking.Groups}, all delivered"
        );
        return our.CpuMicroseconds <= Target * their.CpuMicroseconds;
    }

    protected abstract Task<Served> StartPeerAsync();

    protected abstract Task<Member[]> OpenOursAsync(Served server, int group);

    protected abstract Task<Member[]> OpenTheirsAsync(Served server, int group);
}

/// <summary>Two players who roll a d6 in turn.</summary>
internal abstract class DiceComparison : Comparison
{
    protected override string Peer => "boardgame.io";

    protected override int Turns => 100;

    protected override bool HearsOwn => true;

    protected override Task<Served> StartPeerAsync() => Served.NodeAsync("boardgame.js");

    protected override Task<Member[]> OpenTheirsAsync(Served server, int group) =>
        PeerGroups.BoardgameAsync(server, group);
}

internal sealed class RollsComparison : DiceComparison
{
    public override string Name => "rolls";

    public override string Summary => "100 two-player tables rolling a d6 in turn, against boardgame.io";

    protected override double Target => 0.30;

    protected override Task<Member[]> OpenOursAsync(Served server, int group) =>
        FairdiceGroups.RollsAsync(server["text"], server["text"], group);
}

internal sealed class TrayComparison : DiceComparison
{
    public override string Name => "tray";

    public override string Summary => "100 trays of two checking members rolling a d6 in turn, against boardgame.io";

    protected override double Target => 0.6;

    protected override Task<Member[]> OpenOursAsync(Served server, int group) =>
        FairdiceGroups.TrayAsync(server["text"], group);
}

internal sealed class TextRoomsComparison : Comparison
{
    public override string Name => "rooms";

    public override string Summary => "100 rooms of 4 on the text door, against nats-server";

    protected override string Peer => "nats-server";

    protected override double Target => 0.75;

    protected override int Turns => 600;

    protected override Task<Served> StartPeerAsync() => Served.NatsAsync();

    protected override Task<Member[]> OpenOursAsync(Served server, int group) =>
        FairdiceGroups.TextRoomAsync(server, group);

    protected override Task<Member[]> OpenTheirsAsync(Served server, int group) => PeerGroups.NatsAsync(server, group);
}

internal sealed class WebSocketRoomsComparison : Comparison
{
    public override string Name => "rooms-ws";

    public override string Summary => "100 rooms of 4 over WebSocket, against Colyseus";

    protected override string Peer => "Colyseus";

    protected override double Target => 0.64;

    protected override int Turns => 600;

    protected override Task<Served> StartPeerAsync() => Served.NodeAsync("colyseus.js");

    protected override Task<Member[]> OpenOursAsync(Served server, int group) =>
        FairdiceGroups.WebSocketRoomAsync(server, group);

    protected override Task<Member[]> OpenTheirsAsync(Served server, int group) =>
        PeerGroups.ColyseusAsync(server, group);
}

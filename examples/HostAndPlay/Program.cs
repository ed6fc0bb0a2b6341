using Fairdice.ClientLib;

string server = Environment.GetEnvironmentVariable("FAIRDICE_SERVER") ?? "127.0.0.1:22200";

// The host opens a table for one roll of a d20 among two players.
await using var host = await FairdiceClient.ConnectAsync(server, "harry");
HostedTable table = await host.HostAsync("friday", new TableOptions { Sides = 20, Size = 2 });

// Each player commits to a secret, reveals it when that is safe, and checks the rest.
await Task.WhenAll(PlayAsync("alice"), PlayAsync("bob"));
TableResult hosted = await table.WaitForResultAsync();
Console.WriteLine($"harry has receipt {hosted.Receipt?.Id}");

async Task PlayAsync(string name)
{
    await using var player = await FairdiceClient.ConnectAsync(server, name);
    Seat seat = await player.JoinAsync("friday");
    TableResult result = await seat.WaitForResultAsync();
    Console.WriteLine($"{name} sees {result.Outcome + 1}: {result.Verdict}");
}

using Fairdice.ClientLib;

string server = Environment.GetEnvironmentVariable("FAIRDICE_SERVER") ?? "127.0.0.1:22200";
await using var client = await FairdiceClient.ConnectAsync(
    server,
    Environment.GetEnvironmentVariable("FAIRDICE_PLAYER")
);
string game = Environment.GetEnvironmentVariable("FAIRDICE_GAME")
    ?? await client.NewTableAsync("rolls", "size=2 bots=1");

TableResult result = await client.PlayAsync(game, new RaceBot());
Console.WriteLine($"{result.Verdict} after {result.Receipt?.Result} rolls; receipt {result.Receipt?.Id}");
return result.IsProved ? 0 : 1;

using System.CommandLine;
using System.Text.RegularExpressions;
using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Host.Server;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice demo</c>: one whole roll, on a server of its own.</summary>
internal static partial class DemoCommand
{
    private static readonly string[] Players = ["alice", "bob", "carol"];

    public static Command Create(Terminal terminal)
    {
        var full = new Option<bool>("--full")
        {
            Description = "Show secrets, digests and the receipt's parts at their full length.",
        };
        var command = new Command(
            "demo",
            "Show one fair roll: a temporary server, a host and three players over real sockets."
        )
        {
            full,
        };
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(TextWriter.Synchronized(terminal.Out), parsed.GetValue(full), cancellation)
        );
        return command;
    }

    [GeneratedRegex("([0-9A-Za-z+/]{16})[0-9A-Za-z+/=]{24,}")]
    private static partial Regex LongValue();

    private static async Task<int> RunAsync(TextWriter output, bool isFull, CancellationToken cancellation)
    {
        await using var server = await RunningServer.StartTemporaryAsync();
        string address = server.AddressOf("text").ToString();
        output.WriteLine(
            $"A temporary server listens on {address}. Lines marked > go to it, and lines marked < come from it."
        );
        Task<FairdiceClient> ConnectAsync(string name) =>
            FairdiceClient.ConnectAsync(
                new ClientOptions
                {
                    Server = address,
                    Name = name,
                    Transcript = new Transcript(line =>
                        output.WriteLine($"{name, -5} {(isFull ? line : LongValue().Replace(line, "$1..."))}")
                    ),
                },
                cancellation
            );

        await using var host = await ConnectAsync("harry");
        var table = await host.HostAsync(
            "demo",
            new TableOptions
            {
                Sides = 6,
                Size = Players.Length,
                Admit = _ => true,
            },
            cancellation
        );
        var clients = new List<FairdiceClient>();
        var seats = new List<Seat>();
        foreach (string name in Players)
        {
            clients.Add(await ConnectAsync(name));
            seats.Add(await clients[^1].JoinAsync("demo", cancellation: cancellation));
        }

        var results = await Task.WhenAll(
            seats.Append<TableHandle>(table).Select(member => member.WaitForResultAsync(cancellation))
        );
        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));

        var report = ReceiptVerifier.Verify(results[0].ReceiptFile.Span, host.ServerKey);
        output.WriteLine(
            $"\nThe die shows {results[0].Outcome + 1}. Each player has checked that for themselves, and so can anyone with the receipt:\n"
        );
        ReceiptText.Explain(report, account: []).ToList().ForEach(output.WriteLine);
        return report.IsFair && results.All(result => result.Verdict == Verdict.Fair) ? 0 : 1;
    }
}

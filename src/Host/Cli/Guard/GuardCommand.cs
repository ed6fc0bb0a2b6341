using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Guard;

/// <summary><c>fairdice guard</c>: commits and checks for whatever connects to it on loopback.</summary>
internal sealed class GuardCommand
{
    private const int DefaultPort = 22299;
    private const int MostConnections = 256;

    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly ClientFlags _flags;
    private readonly GamesFlag _games;
    private readonly Option<int> _port = new("--port")
    {
        HelpName = "N",
        Description = "The port to listen on, at 127.0.0.1. 0 takes a free one.",
        DefaultValueFactory = _ => DefaultPort,
    };
    private readonly Option<string> _receipts = ClientFlags.Text(
        "--receipts",
        "FOLDER",
        "Where to keep each checked receipt. [default: the current folder]"
    );

    private GuardCommand(Terminal terminal)
    {
        _terminal = terminal;
        _command = new Command("guard", "Commit and check for telnet, netcat or a bot in any language.")
        {
            _port,
            _receipts,
        };
        _flags = new ClientFlags(_command, terminal);
        _games = new GamesFlag(_command, terminal);
        _command.SetAction(RunAsync);
    }

    public static Command Create(Terminal terminal) => new GuardCommand(terminal)._command;

    private static TcpListener Listen(int port)
    {
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
        {
            throw new PlainException($"--port must be from 0 to {IPEndPoint.MaxPort}.", CommandLine.UsageExitCode);
        }

        var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException problem)
        {
            listener.Dispose();
            throw new PlainException($"Cannot listen on port {port}: {problem.Message}. Choose another with --port.");
        }
    }

    private static async Task ServeAsync(
        TcpListener listener,
        Sessions sessions,
        Records records,
        CancellationToken stopping
    )
    {
        var serving = new List<Task>();
        try
        {
            while (true)
            {
                var socket = await listener.AcceptSocketAsync(stopping);
                serving.RemoveAll(connection => connection.IsCompleted);
                var connection = new GuardConnection(new NetworkStream(socket, ownsSocket: true), sessions, records);
                serving.Add(
                    serving.Count < MostConnections
                        ? connection.RunAsync(stopping)
                        : connection.RefuseAsync(Refusal.Limit($"a guard takes {MostConnections} connections"))
                );
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(serving);
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        using var listener = Listen(parsed.GetValue(_port));
        var options = _flags.Read(parsed) with { LoadedGames = _games.Load(parsed) };
        var sessions = await Sessions.StartAsync(options, stopping);
        var records = new Records(parsed.GetValue(_receipts) ?? ".", _terminal);
        await _terminal.Out.WriteLineAsync($"listening text {listener.LocalEndpoint}");
        await _terminal.Out.WriteLineAsync("ready");
        await ServeAsync(listener, sessions, records, stopping);
        return records.HasCaughtLie ? 1 : 0;
    }
}

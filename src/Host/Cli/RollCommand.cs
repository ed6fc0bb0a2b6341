using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice roll</c>: one die for several people, in decimal and counting from 1.</summary>
internal static class RollCommand
{
    public static Command Create(Terminal terminal) =>
        new("roll", "Host or join one fair roll of a die.") { CreateHost(terminal), CreateJoin(terminal) };

    private static Command CreateHost(Terminal terminal)
    {
        var game = new Argument<string>("game") { Description = "A name for the table." };
        var sides = ClientFlags.Text("--sides", "N", "The die's number of sides. [default: 6]");
        var players = new Option<int>("--players")
        {
            HelpName = "N",
            Description = "Roll when this many have joined.",
            DefaultValueFactory = _ => 2,
        };
        var wait = new Option<int?>("--wait")
        {
            HelpName = "SECONDS",
            Description = "Roll after this long with whoever has joined.",
        };
        var receipt = ReceiptFlag();
        var command = new Command("host", "Open a table, and roll once its players have joined.")
        {
            game,
            sides,
            players,
            wait,
            receipt,
        };
        var flags = new ClientFlags(command, terminal);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var options = new TableOptions
                {
                    Sides = ReadSides(parsed.GetValue(sides) ?? "6"),
                    Size = parsed.GetValue(players),
                    StartAt = parsed.GetValue(wait) is { } seconds ? DateTimeOffset.UtcNow.AddSeconds(seconds) : null,
                    Admit = name =>
                    {
                        terminal.Out.WriteLine($"{name} is joining.");
                        return true;
                    },
                };
                var client = flags.Read(parsed);
                await using var host = await FairdiceClient.ConnectAsync(client, cancellation);
                var table = await host.HostAsync(parsed.GetRequiredValue(game), options, cancellation);
                terminal.Out.WriteLine(
                    $"Waiting for {options.Size} to run: fairdice roll join {table.Game} --server {client.Server}"
                );
                return await ReportAsync(table, parsed.GetValue(receipt), terminal.Out, cancellation);
            }
        );
        return command;
    }

    private static Command CreateJoin(Terminal terminal)
    {
        var game = new Argument<string>("game") { Description = "The table's name." };
        var receipt = ReceiptFlag();
        var command = new Command("join", "Add a secret of your own to a roll, and check the outcome.")
        {
            game,
            receipt,
        };
        var flags = new ClientFlags(command, terminal);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var player = await FairdiceClient.ConnectAsync(flags.Read(parsed), cancellation);
                var seat = await player.JoinAsync(
                    parsed.GetRequiredValue(game),
                    new JoinOptions { AcceptTerms = terms => terms["rules"] == GameCatalog.Dice },
                    cancellation
                );
                terminal.Out.WriteLine(
                    $"You are {player.Name}, committed to a roll of a die with {SidesOf(seat.Terms)} sides. "
                        + "Waiting for the others."
                );
                return await ReportAsync(seat, parsed.GetValue(receipt), terminal.Out, cancellation);
            }
        );
        return command;
    }

    private static BigInteger ReadSides(string text) =>
        BigInteger.TryParse(text.TrimStart('d', 'D'), NumberStyles.None, CultureInfo.InvariantCulture, out var sides)
        && sides > 0
            ? sides
            : throw new PlainException(
                "--sides must be a whole number from 1 up, in decimal.",
                CommandLine.UsageExitCode
            );

    private static BigInteger SidesOf(Terms terms) => Hex.ToNumber(terms["modulo"]!);

    private static Option<string> ReceiptFlag() =>
        ClientFlags.Text("--receipt", "PATH", "A file or folder to save the receipt in.");

    private static async Task<int> ReportAsync(
        TableHandle table,
        string? receiptPath,
        TextWriter output,
        CancellationToken cancellation
    )
    {
        var result = await Leaving.OnInterruptAsync(table, cancellation);
        output.WriteLine(
            result switch
            {
                { Verdict: Verdict.Fair, Receipt: { } receipt } =>
                    $"The die shows {result.Outcome + 1} of {SidesOf(Terms.Parse(receipt.Terms))}.",
                { Reason: { } reason } => $"There is no roll: {WireText.Clean(reason)}.",
                _ => "There is no roll for you.",
            }
        );
        return ReceiptText.Conclude(result, receiptPath, output, isHost: table is HostedTable);
    }
}

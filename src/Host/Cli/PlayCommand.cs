using System.CommandLine;
using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice play</c>: a terminal client that commits and checks for a person.</summary>
internal static class PlayCommand
{
    public static Command Create(Terminal terminal)
    {
        string games = string.Join(", ", GameCatalog.All.Select(kind => kind.Name));
        var target = new Argument<string?>("game")
        {
            Description =
                $"One of {games} for a new table, or a table's name to join it. Without it, lists the tables.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var words = new Argument<string[]>("options")
        {
            Description =
                "For a new table: size=N, bots=N and the game's terms. By default, house bots take the other seats.",
        };
        var receipt = ClientFlags.Text(
            "--receipt",
            "PATH",
            "A file or folder to save the receipt in. [default: the current folder]"
        );
        var command = new Command("play", "Play in the terminal, with your own secret in every draw.")
        {
            target,
            words,
            receipt,
        };
        var flags = new ClientFlags(command, terminal);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var client = await FairdiceClient.ConnectAsync(flags.Read(parsed), cancellation);
                string? game = client.UnfinishedGames is [var unfinished, ..] ? unfinished : parsed.GetValue(target);
                if (game is null)
                {
                    var tables = await client.ListAsync(cancellation: cancellation);
                    tables
                        .ToList()
                        .ForEach(table =>
                            terminal.Out.WriteLine(
                                $"{table.Game, -20} {(table.IsOpen ? "open" : "playing"), -8} {table.Seated}/{table.Size}  {table.Terms}"
                            )
                        );
                    terminal.Out.WriteLine(
                        $"{(tables.Count == 0 ? "No table is open. " : "Join one by its name. ")}Start a new one with `fairdice play GAME`, where GAME is one of {games}."
                    );
                    return 0;
                }

                if (game == GameCatalog.Dice || GameCatalog.Find(game) is not null)
                {
                    game = await client.NewTableAsync(
                        game,
                        WithBots(TableArguments.Read(parsed.GetValue(words))),
                        cancellation
                    );
                    terminal.Out.WriteLine($"Your table is {game}.");
                }

                var result = await new PlaySession(
                    await client.JoinAsync(game, cancellation: cancellation),
                    terminal
                ).RunAsync(cancellation);
                return ReceiptText.Conclude(result, parsed.GetValue(receipt) ?? ".", terminal.Out);
            }
        );
        return command;
    }

    private static string WithBots(Terms words) => Terms.Parse("bots=rest deadline=3600").With(words).ToString();

    /// <summary>Shows the table as it unfolds, and sends what the person types.</summary>
    private sealed class PlaySession(Seat seat, Terminal terminal)
    {
        private readonly TextWriter _output = TextWriter.Synchronized(terminal.Out);
        private readonly Narrator _narrator = new(seat.Game);

        public async Task<TableResult> RunAsync(CancellationToken cancellation)
        {
            var showing = ShowAsync();
            _ = Task.Run(ReadAsync, CancellationToken.None);
            var result = await Leaving.OnInterruptAsync(seat, cancellation);
            await showing;
            return result;
        }

        private async Task ShowAsync()
        {
            await foreach (var line in seat.Events)
            {
                _narrator.Tell(line).ForEach(_output.WriteLine);
            }
        }

        private async Task ReadAsync()
        {
            using var input = new StreamReader(terminal.OpenInput());
            while (await input.ReadLineAsync() is { } typed && typed.Trim() is var line && !Names.Same(line, "quit"))
            {
                await TakeAsync(line);
            }

            await TakeAsync("closing");
        }

        private async Task TakeAsync(string line)
        {
            try
            {
                if (Names.Same(line, "help"))
                {
                    (
                        GameCatalog
                            .Find(seat.Terms["rules"])
                            ?.Help.Where(help => !help.StartsWith("play ", StringComparison.Ordinal))
                        ?? []
                    )
                        .ToList()
                        .ForEach(_output.WriteLine);
                }
                else if (line.Length > 0)
                {
                    await seat.SendAsync(line);
                }
            }
            catch (RefusedException refused)
            {
                _output.WriteLine($"No: {refused.Refusal.Text}.");
            }
        }
    }
}

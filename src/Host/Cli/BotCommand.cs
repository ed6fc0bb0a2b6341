using System.CommandLine;
using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice bot</c>: a house bot in a committed seat, on any server.</summary>
internal static class BotCommand
{
    public static Command Create(Terminal terminal)
    {
        var rules = new Argument<string>("rules")
        {
            Description = $"The game: {string.Join(", ", GameCatalog.All.Select(kind => kind.Name))}.",
        };
        var words = new Argument<string[]>("options")
        {
            Description = "For a table that the bot has to make itself: size=N, bots=N and the game's terms.",
        };
        var game = ClientFlags.Text(
            "--game",
            "GAME",
            "The table to join. [default: FAIRDICE_GAME, or any open one, or else a new one]"
        );
        var strategy = ClientFlags.Text(
            "--bot",
            "NAME",
            $"Which bot: {string.Join("; ", GameCatalog.All.Select(kind => $"{string.Join(", ", kind.HouseBots.Select(bot => bot.Name))} at {kind.Name}"))}."
        );
        var games = new Option<int>("--games")
        {
            HelpName = "N",
            Description = "How many games to play.",
            DefaultValueFactory = _ => 1,
        };
        var command = new Command("bot", "Play a game with a house bot.") { rules, words, game, strategy, games };
        var flags = new ClientFlags(command, terminal);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var kind = GameCatalog.Find(parsed.GetRequiredValue(rules).ToLowerInvariant())
                    ?? throw new PlainException(
                        $"There is no bot for '{parsed.GetValue(rules)}'. {rules.Description}",
                        CommandLine.UsageExitCode
                    );
                var createBot = kind.FindHouseBot(parsed.GetValue(strategy))
                    ?? throw new PlainException(
                        $"{kind.Name} has these bots: {string.Join(", ", kind.HouseBots.Select(bot => bot.Name))}.",
                        CommandLine.UsageExitCode
                    );
                var options = TableArguments.Read(parsed.GetValue(words));
                await using var client = await FairdiceClient.ConnectAsync(flags.Read(parsed), cancellation);
                bool allFair = true;
                for (int played = 0; played < parsed.GetValue(games); played++)
                {
                    string table = client.UnfinishedGames is [var unfinished, ..]
                        ? unfinished
                        : parsed.GetValue(game)
                            ?? terminal.Variable("FAIRDICE_GAME")
                            ?? await FindTableAsync(client, kind, options, cancellation);
                    var seat = await client.JoinAsync(table, new JoinOptions { Bot = createBot() }, cancellation);
                    terminal.Out.WriteLine($"{client.Name} has a seat at {table}.");
                    var result = await Leaving.OnInterruptAsync(seat, cancellation);
                    terminal.Out.WriteLine(
                        WireText.Clean(
                            result.Receipt is { } receipt
                                ? $"{table} ended {receipt.Verdict.Word()} ({receipt.Reason ?? $"result {receipt.Result}"}); receipt {receipt.Id} checks out."
                                : $"{table} went on without {client.Name}."
                        )
                    );
                    allFair &= result.Verdict == Verdict.Fair;
                    cancellation.ThrowIfCancellationRequested();
                }

                return allFair ? 0 : 1;
            }
        );
        return command;
    }

    private static async Task<string> FindTableAsync(
        FairdiceClient client,
        GameKind kind,
        Terms options,
        CancellationToken cancellation
    ) =>
        (
            options.Any()
                ? null
                : (await client.ListAsync(kind.Name, cancellation)).FirstOrDefault(table => table.IsOpen)?.Game
        ) ?? await client.NewTableAsync(kind.Name, options.ToString(), cancellation);
}

using System.CommandLine;
using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tray;
using Fairdice.Host.Cli.Trays;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice bot</c>: a house bot in a committed seat, on any server.</summary>
internal sealed class BotCommand
{
    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly ClientFlags _flags;
    private readonly Argument<string> _rules = new("rules")
    {
        Description =
            $"The game: {string.Join(", ", GameCatalog.All.Select(kind => kind.Name))}; or tray, to add a secret to each roll.",
    };
    private readonly Argument<string[]> _words = new("options")
    {
        Description = "For a table that the bot has to make itself: size=N, bots=N and the game's terms.",
    };
    private readonly Option<string> _game = ClientFlags.Text(
        "--game",
        "GAME",
        "The table to join. [default: FAIRDICE_GAME, or any open one, or else a new one]"
    );
    private readonly Option<string> _strategy = ClientFlags.Text(
        "--bot",
        "NAME",
        $"Which bot: {string.Join("; ", GameCatalog.All.Select(kind => $"{BotsOf(kind)} at {kind.Name}"))}."
    );
    private readonly GamesFlag _games;

    private BotCommand(Terminal terminal)
    {
        _terminal = terminal;
        _command = new Command("bot", "Play a game with a house bot.") { _rules, _words, _game, _strategy };
        _games = new GamesFlag(_command, terminal, count: (Least: 0, Usual: 1, Most: int.MaxValue));
        _flags = new ClientFlags(_command, terminal);
        _command.SetAction(RunAsync);
    }

    public static Command Create(Terminal terminal) => new BotCommand(terminal)._command;

    private static string BotsOf(GameKind kind) => string.Join(", ", kind.HouseBots.Select(bot => bot.Name));

    private static PlainException Misuse(string message) => new(message, CommandLine.UsageExitCode);

    private static async Task<string> FindTableAsync(
        FairdiceClient client,
        GameKind kind,
        Terms options,
        CancellationToken cancellation
    )
    {
        var listed = options.Any() ? [] : await client.ListAsync(kind.Name, cancellation);
        return listed.FirstOrDefault(table => table.IsOpen)?.Game
            ?? await client.NewTableAsync(kind.Name, options.ToString(), cancellation);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string rules = parsed.GetRequiredValue(_rules);
        var options = TableArguments.Read(parsed.GetValue(_words));
        string? named = parsed.GetValue(_game) ?? _terminal.Variable("FAIRDICE_GAME");
        if (Names.Same(rules, TrayTerms.Rules))
        {
            return await WatchTrayAsync(_flags.Read(parsed), named, options, cancellation);
        }

        var games = _games.Load(parsed);
        if (games.Find(rules.ToLowerInvariant()) is not { HouseBots: [_, ..] } kind)
        {
            throw Misuse($"There is no bot for '{rules}'. {_rules.Description}");
        }

        var createBot = kind.FindHouseBot(parsed.GetValue(_strategy))
            ?? throw Misuse($"{kind.Name} has these bots: {BotsOf(kind)}.");

        await using var client = await FairdiceClient.ConnectAsync(
            _flags.Read(parsed) with
            {
                LoadedGames = games,
            },
            cancellation
        );
        bool areAllFair = true;
        for (int played = 0; played < _games.ReadCount(parsed); played++)
        {
            string game = client.UnfinishedGames is [var unfinished, ..]
                ? unfinished
                : named ?? await FindTableAsync(client, kind, options, cancellation);
            areAllFair &= await PlayAsync(client, game, createBot(), cancellation);
            cancellation.ThrowIfCancellationRequested();
        }

        return areAllFair ? 0 : 1;
    }

    private async Task<int> WatchTrayAsync(
        ClientOptions flags,
        string? game,
        Terms options,
        CancellationToken cancellation
    )
    {
        await using var client = await FairdiceClient.ConnectAsync(flags, cancellation);
        if (game is null && !options.Any() && client.Trays.Count == 0)
        {
            game = await client.ListAsync(TrayTerms.Rules, cancellation) is [var listed, ..] ? listed.Game : null;
        }

        var tray = game is null
            ? await TraySession.OpenAsync(client, options, cancellation)
            : await client.JoinTrayAsync(game, cancellation);
        return await new TraySession(tray, _terminal).RunAsync(readsInput: false, cancellation);
    }

    private async Task<bool> PlayAsync(FairdiceClient client, string game, Bot bot, CancellationToken cancellation)
    {
        var seat = await client.JoinAsync(game, new JoinOptions { Bot = bot }, cancellation);
        _terminal.Out.WriteLine($"{client.Name} has a seat at {game}.");
        var result = await Leaving.OnInterruptAsync(seat, cancellation);
        if (result.Receipt is not { } receipt)
        {
            _terminal.Out.WriteLine($"{game} went on without {client.Name}.");
            return false;
        }

        string detail = WireText.Clean(receipt.Reason ?? $"result {receipt.Result}");
        _terminal.Out.WriteLine($"{game} ended {receipt.Verdict.Word()} ({detail}); receipt {receipt.Id} checks out.");
        return result.IsProved;
    }
}

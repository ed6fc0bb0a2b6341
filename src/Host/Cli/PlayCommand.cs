using System.CommandLine;
using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Engine.Tray;
using Fairdice.Host.Cli.Trays;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice play</c>: a terminal client that commits and checks for a person.</summary>
internal sealed class PlayCommand
{
    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly ClientFlags _flags;
    private readonly GamesFlag _games;
    private readonly Argument<string?> _target = new("game")
    {
        Description =
            $"One of {NamesOf(KnownGames.Standard)} for a new table, or a table's name to join it. Without it, lists the tables.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Argument<string[]> _words = new("options")
    {
        Description =
            "For a new table: size=N, bots=N and the game's terms. By default, house bots take the other seats.",
    };
    private readonly Option<string> _receipt = ClientFlags.Text(
        "--receipt",
        "PATH",
        "A file or folder to save the receipt in. [default: the current folder]"
    );

    private PlayCommand(Terminal terminal)
    {
        _terminal = terminal;
        _command = new Command("play", "Play in the terminal, with your own secret in every draw.")
        {
            _target,
            _words,
            _receipt,
        };
        _flags = new ClientFlags(_command, terminal);
        _games = new GamesFlag(_command, terminal);
        _command.SetAction(RunAsync);
    }

    public static Command Create(Terminal terminal) => new PlayCommand(terminal)._command;

    private static string NamesOf(KnownGames games) => $"{TrayTerms.Rules}, {games.Names}";

    private static async Task<TrayMember?> FindTrayAsync(
        FairdiceClient client,
        string game,
        bool isRules,
        string[]? words,
        CancellationToken cancellation
    )
    {
        if (game == TrayTerms.Rules)
        {
            return await TraySession.OpenAsync(client, TableArguments.Read(words), cancellation);
        }

        bool isOtherGame = isRules || client.UnfinishedGames.Contains(game);
        return isOtherGame ? null : await TraySession.TryJoinAsync(client, game, cancellation);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var games = _games.Load(parsed);
        var options = _flags.Read(parsed) with { LoadedGames = games, OnNotice = ShowNotice };
        await using var client = await FairdiceClient.ConnectAsync(options, cancellation);
        string? game = client.UnfinishedGames is [var unfinished, ..] ? unfinished : parsed.GetValue(_target);
        if (game is null)
        {
            List(await client.ListAsync(cancellation: cancellation), games);
            return 0;
        }

        bool isNew = game == GameCatalog.Dice || games.Find(game) is not null;
        if (await FindTrayAsync(client, game, isNew, parsed.GetValue(_words), cancellation) is { } tray)
        {
            return await new TraySession(tray, _terminal).RunAsync(readsInput: true, cancellation);
        }

        if (isNew)
        {
            var words = TableArguments.ForOnePerson(TableArguments.Read(parsed.GetValue(_words)), games.Find(game));
            game = await client.NewTableAsync(game, words.ToString(), cancellation);
            _terminal.Out.WriteLine($"Your table is {game}.");
        }

        var seat = await client.JoinAsync(game, new JoinOptions { Retells = true }, cancellation);
        if (!isNew)
        {
            _terminal.Out.WriteLine($"The terms are {seat.Terms}.");
        }

        var result = await new PlaySession(seat, games, _terminal).RunAsync(cancellation);
        return ReceiptText.Conclude(result, parsed.GetValue(_receipt) ?? ".", _terminal.Out);
    }

    // Quoted, so that a server cannot pass its words off as this client's verdict.
    private void ShowNotice(string text) =>
        _terminal.Error.WriteLine(
            $"The operator says: “{string.Join(' ', text.Split(' ', StringSplitOptions.RemoveEmptyEntries))}”"
        );

    private void List(IReadOnlyList<TableListing> tables, KnownGames games)
    {
        foreach (var table in tables)
        {
            string stage = table.IsOpen ? "open" : "playing";
            _terminal.Out.WriteLine($"{table.Game, -20} {stage, -8} {table.Seated}/{table.Size}  {table.Terms}");
        }

        string lead = tables.Count == 0 ? "No table is open." : "Join one by its name.";
        _terminal.Out.WriteLine(
            $"{lead} Start a new one with `fairdice play GAME`, where GAME is one of {NamesOf(games)}."
        );
    }
}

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
    private readonly Argument<string?> _target = new("game")
    {
        Description = $"One of {Games} for a new table, or a table's name to join it. Without it, lists the tables.",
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
        _command.SetAction(RunAsync);
    }

    private static string Games =>
        string.Join(", ", GameCatalog.All.Select(kind => kind.Name).Prepend(TrayTerms.Rules));

    public static Command Create(Terminal terminal) => new PlayCommand(terminal)._command;

    private static bool IsRules(string word) => word == GameCatalog.Dice || GameCatalog.Find(word) is not null;

    private static async Task<TrayMember?> FindTrayAsync(
        FairdiceClient client,
        string game,
        string[]? words,
        CancellationToken cancellation
    )
    {
        if (game == TrayTerms.Rules)
        {
            return await TraySession.OpenAsync(client, TableArguments.Read(words), cancellation);
        }

        bool isOtherGame = IsRules(game) || client.UnfinishedGames.Contains(game);
        return isOtherGame ? null : await TraySession.TryJoinAsync(client, game, cancellation);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var client = await FairdiceClient.ConnectAsync(_flags.Read(parsed), cancellation);
        string? game = client.UnfinishedGames is [var unfinished, ..] ? unfinished : parsed.GetValue(_target);
        if (game is null)
        {
            List(await client.ListAsync(cancellation: cancellation));
            return 0;
        }

        if (await FindTrayAsync(client, game, parsed.GetValue(_words), cancellation) is { } tray)
        {
            return await new TraySession(tray, _terminal).RunAsync(readsInput: true, cancellation);
        }

        bool isNew = IsRules(game);
        if (isNew)
        {
            var words = TableArguments.ForOnePerson.With(TableArguments.Read(parsed.GetValue(_words)));
            game = await client.NewTableAsync(game, words.ToString(), cancellation);
            _terminal.Out.WriteLine($"Your table is {game}.");
        }

        var seat = await client.JoinAsync(game, new JoinOptions { Retells = true }, cancellation);
        if (!isNew)
        {
            _terminal.Out.WriteLine($"The terms are {seat.Terms}.");
        }

        var result = await new PlaySession(seat, _terminal).RunAsync(cancellation);
        return ReceiptText.Conclude(result, parsed.GetValue(_receipt) ?? ".", _terminal.Out);
    }

    private void List(IReadOnlyList<TableListing> tables)
    {
        foreach (var table in tables)
        {
            string stage = table.IsOpen ? "open" : "playing";
            _terminal.Out.WriteLine($"{table.Game, -20} {stage, -8} {table.Seated}/{table.Size}  {table.Terms}");
        }

        string lead = tables.Count == 0 ? "No table is open." : "Join one by its name.";
        _terminal.Out.WriteLine($"{lead} Start a new one with `fairdice play GAME`, where GAME is one of {Games}.");
    }
}

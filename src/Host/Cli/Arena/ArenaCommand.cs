using System.CommandLine;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Host.Operations;
using Fairdice.Protocol;
using Spectre.Console;

namespace Fairdice.Host.Cli.Arena;

/// <summary><c>fairdice arena</c>: many games among the same bots, and who won them.</summary>
internal sealed class ArenaCommand
{
    private const int MaxGames = 1_000_000;
    private const int MaxLanes = 64;

    // The arena sets these itself: a bot that names no table must be able to find its own.
    private static readonly string[] OwnWords = ["size", "bots", "bot", "game", "admit", "listed", "deadline"];

    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly GamesFlag _games;
    private readonly Argument<string> _rules = new("rules")
    {
        Description = $"The game: {KnownGames.Standard.Names}, or one from --games.",
    };
    private readonly Argument<string[]> _words = new("bots")
    {
        Description =
            "One for each seat: a house bot's name, or a shell command in quotes. Words such as win_score=30 are the game's terms. "
            + "A command is run for each game, and finds its table in FAIRDICE_SERVER, FAIRDICE_TAKE5_SERVER, FAIRDICE_GAME and FAIRDICE_PLAYER, "
            + "or in the placeholders {server}, {host}, {port}, {take5-server}, {take5-port}, {game} and {player}.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<int> _lanes = Number(
        "--parallel",
        "N",
        "How many games to play at once.",
        Math.Min(Environment.ProcessorCount, 8),
        MaxLanes
    );
    private readonly Option<int> _deadline = Number(
        "--deadline",
        "SECONDS",
        "A bot that takes longer over a move loses the game.",
        10,
        TableLimits.LongestWaitSeconds
    );
    private readonly Option<int> _start = Number(
        "--start-deadline",
        "SECONDS",
        "A bot that takes longer to take its seat loses the game.",
        30,
        3000
    );
    private readonly Option<string> _receipts = ClientFlags.Text(
        "--receipts",
        "FOLDER",
        "Keep every game's receipt there."
    );
    private readonly Option<bool> _json = new("--json") { Description = "Print the report as JSON." };

    private ArenaCommand(Terminal terminal)
    {
        _terminal = terminal;
        _command = new Command("arena", "Play many games among house bots and your own programs, and compare them.")
        {
            _rules,
            _words,
            _lanes,
            _deadline,
            _start,
            _receipts,
            _json,
        };
        _games = new GamesFlag(_command, terminal, count: (Least: 1, Usual: 100, MaxGames));
        _command.SetAction(RunAsync);
    }

    public static Command Create(Terminal terminal) => new ArenaCommand(terminal)._command;

    private static Option<int> Number(string flag, string placeholder, string help, int usual, int most) =>
        new(flag)
        {
            HelpName = placeholder,
            Description = help,
            DefaultValueFactory = _ => usual,
            CustomParser = given =>
            {
                int? number = Decimals.Read(given.Tokens[0].Value, 1, most);
                if (number is null)
                {
                    given.AddError($"{flag} must be a whole number from 1 to {most}.");
                }

                return number ?? usual;
            },
        };

    private static bool IsTerm(string word) =>
        !word.Contains(' ', StringComparison.Ordinal) && Terms.Read(word)?.Any() == true;

    private static PlainException Usage(string message) => new(message, CommandLine.UsageExitCode);

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var plan = ReadPlan(parsed);
        var tally = new Tally(plan);
        Task PlayAsync(Action advance)
        {
            var run = new ArenaRun(plan, game =>
            {
                tally.Add(game);
                advance();
            });
            return run.PlayAsync(cancellation);
        }

        try
        {
            await WithProgressAsync(plan.Games, PlayAsync);
        }
        finally
        {
            // A run that is interrupted still reports the games that it played.
            if (tally.Report() is { Games: > 0 } report)
            {
                Action<ArenaReport, Terminal> write = parsed.GetValue(_json)
                    ? ReportText.WriteJson
                    : ReportText.WriteTable;
                write(report, _terminal);
            }
        }

        return 0;
    }

    private ArenaPlan ReadPlan(ParseResult parsed)
    {
        string rules = parsed.GetRequiredValue(_rules);
        var known = _games.Load(parsed);
        var kind = known.Find(rules.ToLowerInvariant())
            ?? throw Usage($"The arena cannot play '{WireText.Excerpt(rules)}'. {_rules.Description}");
        string[] words = [.. parsed.GetRequiredValue(_words).Select(word => word.Trim())];
        if (Array.Find(words, word => word.StartsWith('-')) is { } flag)
        {
            throw Usage(
                $"There is no option '{WireText.Excerpt(flag)}'; put a command and its own options in quotes. See `fairdice arena --help`."
            );
        }

        var terms = TableArguments.Read([.. words.Where(IsTerm)]);
        if (Array.Find(OwnWords, key => terms[key] is not null) is { } own)
        {
            throw Usage(
                $"The arena sets {own}= itself. Name a bot for each seat, and give the deadline as --deadline."
            );
        }

        var entrants = Entrant.ReadAll(
            [.. words.Where(word => !IsTerm(word))],
            kind,
            Environment.GetEnvironmentVariable("PATH")
        );
        if (entrants.Length == 0)
        {
            throw Usage("Name a bot for each seat. See `fairdice arena --help`.");
        }

        return new ArenaPlan(kind, terms, entrants)
        {
            Games = _games.ReadCount(parsed),
            Known = known,
            Lanes = parsed.GetValue(_lanes),
            DeadlineSeconds = parsed.GetValue(_deadline),
            StartSeconds = parsed.GetValue(_start),
            Receipts = parsed.GetValue(_receipts) is { } folder
                ? new ReceiptFolder(folder, _games.ReadCount(parsed))
                : null,
        };
    }

    // The bar goes to standard error, so it shows even when the report goes to a file.
    private Task WithProgressAsync(int games, Func<Action, Task> run)
    {
        if (_terminal.Error != Console.Error || Console.IsErrorRedirected)
        {
            return run(() => { });
        }

        return (_terminal with { Out = _terminal.Error, IsScreen = true })
            .CreateConsole()
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .StartAsync(progress =>
            {
                var bar = progress.AddTask($"{games} games", maxValue: games);
                return run(() => bar.Increment(1));
            });
    }
}

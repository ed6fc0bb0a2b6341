using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Host.Terminals;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary>Shows a table as it unfolds, just as the telnet door does, and sends what the person types.</summary>
internal sealed class PlaySession(Seat seat, KnownGames games, Terminal terminal)
{
    private static readonly TimeSpan ReminderInterval = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly TableTeller _teller = new(seat.Game, seat.PlayerName, TimeProvider.System);
    private bool _followsBlank;

    public async Task<TableResult> RunAsync(CancellationToken cancellation)
    {
        seat.FollowPresence();
        var showing = ShowAsync();
        _ = Task.Run(ReadAsync, CancellationToken.None);
        await using var reminding = new Timer(_ => Show(_teller.Remind), null, ReminderInterval, ReminderInterval);
        try
        {
            var result = await Leaving.OnInterruptAsync(seat, cancellation);
            await showing;
            return result;
        }
        catch (FairdiceException)
        {
            // All that was true comes out before the complaint does.
            await showing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    private async Task ShowAsync()
    {
        await foreach (var line in seat.Events)
        {
            Show(() => _teller.Tell(line));
        }
    }

    private void Show(Func<IEnumerable<Passage>> tell)
    {
        lock (_lock)
        {
            foreach (string row in tell().SelectMany(passage => terminal.Screen.Render(passage)))
            {
                if (row.Length > 0 || !_followsBlank)
                {
                    terminal.Out.WriteLine(row);
                }

                _followsBlank = row.Length == 0;
            }
        }
    }

    private async Task ReadAsync()
    {
        using var input = new StreamReader(terminal.OpenInput());
        while (
            (await input.ReadLineAsync())?.Trim() is { } line && !Names.Same(line, "quit") && !Names.Same(line, "exit")
        )
        {
            await TakeAsync(line);
        }

        await SendAsync("closing");
    }

    private async Task TakeAsync(string line)
    {
        switch (line.ToLowerInvariant())
        {
            case "":
                break;
            case "help":
                Show(Help);
                break;
            case "look":
                Show(_teller.Look);
                break;
            case "who":
                Show(_teller.Who);
                break;
            default:
                await SendAsync(MessageFor(line));
                break;
        }
    }

    private string MessageFor(string line)
    {
        string[] words = line.Split(' ', 2, StringSplitOptions.TrimEntries);
        switch (words[0].ToLowerInvariant())
        {
            case "leave" when words.Length == 1:
                return "closing";
            case "remove" when words.Length == 2:
                return $"remove {Nicknames.Encode(words[1]).Value}";
            case "say" or "closing" or "answer" or "expand":
                return line;
        }

        lock (_lock)
        {
            // What is shown can lag behind a move that was typed ahead, and then a number is for the next question.
            bool mayBeTypedAhead = _teller.WantsWords && Decimals.Read(line) is not null;
            return mayBeTypedAhead ? line : _teller.Interpret(line) ?? line;
        }
    }

    private async Task SendAsync(string message)
    {
        try
        {
            await seat.SendAsync(message);
        }
        catch (RefusedException refused)
        {
            Show(() => [TableTeller.Explain(refused.Refusal)]);
        }
    }

    private IEnumerable<Passage> Help() =>
        [.. GameHelp.Of(seat.Terms["rules"], games) ?? [], Passage.Say("Also `say`, `who`, `look` and `quit`.")];
}

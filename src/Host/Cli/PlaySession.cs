using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary>Shows a table as it unfolds, and sends what the person types.</summary>
internal sealed class PlaySession(Seat seat, Terminal terminal)
{
    private readonly TextWriter _output = TextWriter.Synchronized(terminal.Out);
    private readonly Narrator _narrator = new(seat.Game);

    public async Task<TableResult> RunAsync(CancellationToken cancellation)
    {
        var showing = ShowAsync();
        _ = Task.Run(ReadAsync, CancellationToken.None);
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
            var told = _narrator.Tell(line);
            bool wouldOverclaim = line is TableEvent.Finish { Verdict: Verdict.Fair } && seat.Number == 0;
            if (!wouldOverclaim)
            {
                told.ForEach(_output.WriteLine);
            }
        }
    }

    private async Task ReadAsync()
    {
        using var input = new StreamReader(terminal.OpenInput());
        while ((await input.ReadLineAsync())?.Trim() is { } line && !Names.Same(line, "quit"))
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
                ShowHelp();
            }
            else if (line.Length > 0)
            {
                await seat.SendAsync(line);
            }
        }
        catch (RefusedException refused)
        {
            _output.WriteLine($"No: {WireText.Clean(refused.Refusal.Text)}.");
        }
    }

    private void ShowHelp()
    {
        var help = GameCatalog.Find(seat.Terms["rules"])?.Help ?? [];
        foreach (string line in help.Where(line => !line.StartsWith("play ", StringComparison.Ordinal)))
        {
            _output.WriteLine(line);
        }
    }
}

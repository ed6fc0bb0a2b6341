using Fairdice.ClientLib;
using Fairdice.Engine.Rules;
using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Server;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Cli.Arena;

/// <summary>The table of one game, which the arena hosts so that it can close it at a forfeit.</summary>
internal sealed class ArenaTable
{
    private readonly IServiceProvider _services;
    private readonly ITables _tables;
    private readonly Caller _host;

    public ArenaTable(RunningServer server, ArenaPlan plan, int number)
    {
        Game = $"game-{number}";
        Umpire = new Umpire(plan.Kind.Absence);
        _services = server.Services;
        _tables = _services.GetRequiredService<ITables>();
        _host = new Caller(Umpire, address: null);
    }

    public string Game { get; }

    public Umpire Umpire { get; }

    /// <exception cref="PlainException">The plan makes no table.</exception>
    public async Task OpenAsync(ArenaPlan plan)
    {
        // A game in which nobody is awaited ends after `hold`, which would otherwise be an hour.
        var terms = plan.Words.Without(TableWords.Settings);
        var askedSettings = plan.Words.Without([.. terms.Select(term => term.Key)]);
        var settings = Terms
            .Empty.With("hold", plan.DeadlineSeconds)
            .With(askedSettings)
            .With("deadline", plan.DeadlineSeconds);
        var options = new TableOptions
        {
            Rules = plan.Kind.Name,
            Size = plan.Entrants.Count,
            Terms = terms,
            Settings = settings,
        };
        var refusal = (await _services.GetRequiredService<ISessions>().AssignAsync(_host, $"arena.{Game}")).Refusal;
        foreach (var command in options.Opening())
        {
            await _tables.SubmitAsync(_host, Game, command);
        }

        await SettleAsync();
        if ((refusal ?? Umpire.Refusal ?? await _tables.WatchAsync(_host, Game)) is { } cause)
        {
            throw new PlainException(
                $"Cannot open a table of {plan.Kind.Name}: {cause.Text}.",
                CommandLine.UsageExitCode
            );
        }
    }

    public async Task<bool> HasSeatedAsync(int players)
    {
        if (Umpire.HasStarted)
        {
            return true;
        }

        var listed = await _tables.ListAsync(rules: null, after: null, int.MaxValue);
        return listed.Any(table => table.Game == Game && table.Seated >= players);
    }

    /// <summary>Completes when the umpire has heard all that any player has.</summary>
    public async Task SettleAsync()
    {
        if (!await _tables.SettleAsync())
        {
            throw new PlainException("The arena's server cannot write to its temporary folder; the disk may be full.");
        }
    }

    /// <summary>Ends the game if it is still going, and gives its receipt.</summary>
    public async Task<byte[]> CloseAsync()
    {
        await _tables.SubmitAsync(_host, Game, new TableCommand.Closing());
        await SettleAsync();
        await _services.GetRequiredService<ISessions>().LeaveAsync(_host);
        var store = _services.GetRequiredService<IStore>();
        return await Task.Run(() => store.FindReceipt(store.FindLatestReceiptId(Game)!)!);
    }
}

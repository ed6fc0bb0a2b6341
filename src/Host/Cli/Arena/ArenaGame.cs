using System.Diagnostics;
using Fairdice.Engine.Receipts;
using Fairdice.Host.Doors.Take5;
using Fairdice.Host.Server;

namespace Fairdice.Host.Cli.Arena;

/// <summary>
/// Plays one game: seats the entrants, waits for a result or a forfeit, and stops whatever it started.
/// </summary>
internal sealed class ArenaGame(RunningServer server, ArenaPlan plan, int number)
{
    private static readonly TimeSpan SeatPoll = TimeSpan.FromMilliseconds(2);

    // Time for a program to fetch its receipt or save what it has learnt, and for a crashed one to finish saying why.
    private static readonly TimeSpan ExitGrace = TimeSpan.FromSeconds(2);

    private readonly ArenaTable _table = new(server, plan, number);
    private readonly Entrant[] _seating = plan.SeatingOf(number);
    private readonly List<IContestant> _contestants = [];
    private readonly List<Task> _watching = [];

    private Umpire Umpire => _table.Umpire;

    public async Task<(GameOutcome Outcome, byte[] Receipt)> PlayAsync(CancellationToken cancellation)
    {
        await _table.OpenAsync(plan);
        byte[] file;
        Dictionary<int, string> faults;
        try
        {
            // Seats go in the order of arrival, so each entrant starts only when the one before it is seated.
            for (int seat = 1; seat <= _seating.Length && !Umpire.Decided.IsCompleted; seat++)
            {
                await SeatAsync(seat, cancellation);
            }

            await Umpire.Decided.WaitAsync(cancellation);
            file = await _table.CloseAsync();
            await WaitForExitsAsync(cancellation);
            faults = Umpire.Faults;
        }
        finally
        {
            await Task.WhenAll(_contestants.Select(contestant => contestant.DisposeAsync().AsTask()));
            await Task.WhenAll(_watching);
        }

        // Ctrl-C reaches the programs too, and that is no forfeit.
        cancellation.ThrowIfCancellationRequested();
        var forfeits = faults.ToDictionary(fault => fault.Key, fault => Explain(fault.Key, fault.Value));
        return (GameOutcome.Of(number, _seating, plan.Kind, ReceiptFile.Read(file).Receipt, forfeits), file);
    }

    private async Task SeatAsync(int seat, CancellationToken cancellation)
    {
        // A name stays taken for ten minutes after its game, so each game has its own.
        int place = ((seat + number - 2) % _seating.Length) + 1;
        var invitation = new Invitation(
            server.AddressOf("text"),
            server.AddressOf(Take5Feature.DoorName),
            _table.Game,
            $"bot{place}.{_table.Game}"
        );
        _contestants.Add(_seating[seat - 1].Start(invitation, plan.Known));
        _watching.Add(WatchAsync(seat, _contestants[^1]));
        var waited = Stopwatch.StartNew();
        while (!Umpire.Decided.IsCompleted && !await _table.HasSeatedAsync(seat))
        {
            if (waited.Elapsed.TotalSeconds > plan.StartSeconds)
            {
                Umpire.NoteGone(seat, $"took no seat within {plan.StartSeconds} s");
            }

            await Task.Delay(SeatPoll, cancellation);
        }
    }

    private async Task WatchAsync(int seat, IContestant contestant)
    {
        string how = await contestant.Stopped;
        await _table.SettleAsync();
        Umpire.NoteGone(seat, how);
    }

    private async Task WaitForExitsAsync(CancellationToken cancellation)
    {
        // After a forfeit only those who left are waited for: one who stalled will not exit, and the others have
        // nothing to finish.
        var faults = Umpire.Faults;
        var exits = _watching.Where(
            (_, index) => faults.Count == 0 || faults.GetValueOrDefault(index + 1) == Umpire.LeftTheGame
        );
        await Task.WhenAll(exits)
            .WaitAsync(ExitGrace, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private string Explain(int seat, string fault) =>
        _contestants.ElementAtOrDefault(seat - 1)?.LastError is { } error ? $"{fault} ({error})" : fault;
}

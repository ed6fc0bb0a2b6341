using System.Collections.Concurrent;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Seating;

/// <summary>
/// Finds tables for players who cannot choose one: the oldest that will have them, or else a new house table. Anyone
/// can open a table, so no host may be able to keep such players waiting.
/// </summary>
internal sealed class Usher(SeatingServices services) : IDisposable
{
    /// <summary>How long a host has to answer. A player who has looked for this long asks no more hosts.</summary>
    public static readonly TimeSpan HostPatience = TimeSpan.FromSeconds(20);

    /// <summary>How long a host who did not answer is passed over.</summary>
    public static readonly TimeSpan SilenceCounts = TimeSpan.FromMinutes(5);

    private const int MostHostsAsked = 20;

    // A house table is missed only when someone else fills it in the same instant.
    private const int MostTablesAsked = MostHostsAsked + 5;

    private readonly SemaphoreSlim _turn = new(1);
    private readonly ConcurrentDictionary<string, DateTimeOffset> _silentHosts = new(Names.Comparer);

    /// <summary>For a player who has named its table after all, and so waits for that host as anyone would.</summary>
    public static async Task<Refusal?> SeatAtAsync(Seeker seeker, string game, Func<Terms, Refusal?> checkTerms)
    {
        var request = seeker.Seat.Ask(new SeatRequest(game, admitsAll: false) { CheckTerms = checkTerms });
        await seeker.Seat.InLineAsync();
        return await AwaitAnswerAsync(seeker, request);
    }

    /// <summary>Null once the player has a seat.</summary>
    public async Task<Refusal?> SeatAsync(Seeker seeker, CancellationToken cancellation)
    {
        var tried = new HashSet<string>(Names.Comparer);
        long began = services.Time.GetTimestamp();
        while (true)
        {
            bool asksHosts = tried.Count < MostHostsAsked && services.Time.GetElapsedTime(began) < HostPatience;
            var placed = await InTurnAsync(() => TryAskNextAsync(seeker, tried, asksHosts), cancellation);
            if (!placed.Ok)
            {
                return placed.Refusal;
            }

            using var patience = placed.Value.Patience;
            var request = placed.Value.Request;
            if (await AwaitAnswerAsync(seeker, request).WaitAsync(cancellation) is not { } refusal)
            {
                return null;
            }

            seeker.NoteTurnedAway();
            tried.Add(request.Game);
            if (seeker.Seat.HasLeft || refusal.Code == ErrorCodes.Unavailable || tried.Count == MostTablesAsked)
            {
                return refusal;
            }
        }
    }

    /// <summary>
    /// Seats are asked for one at a time, or those who come together would each open a table and wait there alone.
    /// </summary>
    public async Task<T> InTurnAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            return await Task.Run(work, CancellationToken.None);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Whether the table's host is connected, and has not just left someone unanswered.</summary>
    public async Task<bool> IsAttendedAsync(TableListing table)
    {
        if (table.Host == Names.House)
        {
            return true;
        }

        return !_silentHosts.ContainsKey(table.Host) && await services.Sessions.IsConnectedAsync(table.Host);
    }

    public void Dispose() => _turn.Dispose();

    private static Task<Refusal?> AwaitAnswerAsync(Seeker seeker, SeatRequest request)
    {
        if (request.AwaitsHost)
        {
            seeker.WaitsForHost?.Invoke();
        }

        return request.Answer;
    }

    private async Task<Result<Placement>> TryAskNextAsync(Seeker seeker, HashSet<string> tried, bool asksHosts)
    {
        try
        {
            return await AskNextAsync(seeker, tried, asksHosts);
        }
        catch (IOException)
        {
            return Journal.Unavailable;
        }
    }

    private async Task<Result<Placement>> AskNextAsync(Seeker seeker, HashSet<string> tried, bool asksHosts)
    {
        ForgetOldSilences();
        foreach (var table in await services.Tables.ListOpenAsync(seeker.Rules))
        {
            bool mayAsk = !tried.Contains(table.Game) && (asksHosts || table.Host == Names.House);
            if (!mayAsk || !seeker.CanPlay(table.Terms) || !await IsAttendedAsync(table))
            {
                continue;
            }

            if (await AskAsync(seeker, table.Game, table.Host) is { } placed)
            {
                return placed;
            }
        }

        if (seeker.TrySitBetweenTables())
        {
            return new Placement(SeatRequest.Granted, Patience: null);
        }

        var opened = await services.Tables.CreateAsync(maker: null, seeker.Rules, seeker.HouseTable);
        if (!opened.Ok)
        {
            return opened.Refusal;
        }

        return await AskAsync(seeker, opened.Value, Names.House) is { } first
            ? first
            : Refusal.Limit("the server has no seat for you just now");
    }

    private async Task<Placement?> AskAsync(Seeker seeker, string game, string host)
    {
        bool isHouse = host == Names.House;
        var patience = isHouse ? null : StartPatience(seeker.Seat, host);
        if (await seeker.AskAsync(game, admitsAll: isHouse) is not { } request)
        {
            patience?.Dispose();
            return null;
        }

        await seeker.Seat.InLineAsync();
        return new Placement(request, patience);
    }

    private ITimer StartPatience(TableSeat seat, string host)
    {
        return services.Time.CreateTimer(_ => GiveUp(), null, HostPatience, Timeout.InfiniteTimeSpan);

        void GiveUp()
        {
            if (seat.TryWithdraw())
            {
                _silentHosts[host] = services.Time.GetUtcNow();
            }
        }
    }

    private void ForgetOldSilences()
    {
        var oldest = services.Time.GetUtcNow() - SilenceCounts;
        foreach (var silence in _silentHosts.Where(silence => silence.Value <= oldest))
        {
            _silentHosts.TryRemove(silence);
        }
    }

    private sealed record Placement(SeatRequest Request, ITimer? Patience);
}

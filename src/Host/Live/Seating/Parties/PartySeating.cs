using Fairdice.Engine.Topple;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>
/// Puts guests into parties, at the tables that the usher finds, and moves each party on to its next table.
/// </summary>
/// <param name="services">The rest of the server.</param>
/// <param name="usher">Whatever asks for a seat here does so in its turn.</param>
/// <param name="houseTable">The words of <c>new</c> for a new party's table, its size and deadline among them.</param>
internal sealed class PartySeating(SeatingServices services, Usher usher, Terms houseTable)
{
    // A party hears of its new player along with the table's answer, unless its own watch has been lost.
    private static readonly TimeSpan WelcomePatience = TimeSpan.FromMinutes(2);

    private readonly PartyDirectory _directory = new();
    private volatile bool _hasDiscovered;

    /// <summary>False if the server has no room.</summary>
    public async Task<bool> SeatAsync(IGuest guest, CancellationToken cancellation)
    {
        if (!_hasDiscovered)
        {
            _hasDiscovered = await usher.InTurnAsync(DiscoverAsync, cancellation);
        }

        // Its id stays taken until the party has heard of it.
        using var newcomer = new Newcomer(this, guest, houseTable);
        if (await usher.SeatAsync(newcomer, cancellation) is not null)
        {
            return false;
        }

        var welcomed = guest.Welcomed.WaitAsync(WelcomePatience, services.Time, cancellation);
        await welcomed.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return guest.Welcomed.IsCompleted;
    }

    /// <summary>
    /// The seats in running games that have this id. There is at most one, unless a text client has forged a badge.
    /// </summary>
    public async Task<List<Claim>> FindClaimsAsync(int id)
    {
        if (Find() is [_, ..] known)
        {
            return known;
        }

        await usher.InTurnAsync(DiscoverAsync, services.Lifetime.ApplicationStopping);
        return Find();

        List<Claim> Find() => [.. _directory.Following.Select(party => party.FindClaim(id)).OfType<Claim>()];
    }

    private static async Task EndUnlessSeatedAsync(IGuest guest, SeatRequest request)
    {
        if (await request.Answer is not null)
        {
            guest.EndSession();
        }
    }

    /// <summary>
    /// Follows the tables from before a restart, which brings back their players' ids. False if the store holds that
    /// up.
    /// </summary>
    private async Task<bool> DiscoverAsync()
    {
        foreach (var table in await services.Tables.ListAsync(ToppleGame.Rules, after: null, int.MaxValue))
        {
            if (_directory.Find(table.Game) is null)
            {
                await FollowAsync(NewParty(), table.Game);
            }
        }

        return await services.Tables.SettleAsync();
    }

    private async Task PlayAgainAsync(Party party)
    {
        bool hasMoved = false;
        try
        {
            hasMoved = await usher.InTurnAsync(() => TryMoveOnAsync(party), services.Lifetime.ApplicationStopping);
        }
        catch (Exception gone) when (gone is IOException or OperationCanceledException or ObjectDisposedException) { }
        catch (Exception bug)
        {
            services.Log.ConnectionFaulted(bug);
        }

        if (!hasMoved)
        {
            party.Disband();
        }
    }

    /// <summary>
    /// A host who has opened the same table again keeps its players. Otherwise the house opens one like the last.
    /// </summary>
    private async Task<bool> TryMoveOnAsync(Party party)
    {
        if (party.Next is not { } next)
        {
            return false;
        }

        var reopened = await FindReopenedAsync(party, next.LastGame);
        if ((reopened?.Game ?? await OpenAsync(next)) is not { } game)
        {
            return false;
        }

        await CatchUpAsync(party, game);
        bool admitsAll = reopened is null || reopened.Host == Names.House;

        // Spectators go first, since the last player starts the game.
        foreach (var (player, guest) in party.Present.OrderByDescending(each => each.Player.IsSpectating))
        {
            if (party.CarryOver(player, admitsAll) is { } request)
            {
                await guest.Seat.InLineAsync();
                _ = EndUnlessSeatedAsync(guest, request);
            }
        }

        return true;
    }

    private async Task<TableListing?> FindReopenedAsync(Party party, string game)
    {
        var open = await services.Tables.ListOpenAsync(ToppleGame.Rules);
        if (open.FirstOrDefault(table => Names.Same(table.Game, game)) is not { } reopened)
        {
            return null;
        }

        bool suitsAll = party.Present.TrueForAll(each => each.Guest.CanPlay(reopened.Terms));
        return suitsAll && await usher.IsAttendedAsync(reopened) ? reopened : null;
    }

    private async Task<string?> OpenAsync(Rematch next)
    {
        var words = next
            .Board.With("size", next.Size)
            .With("bots", next.Bots)
            .With("deadline", houseTable["deadline"]!);
        return (await services.Tables.CreateAsync(maker: null, ToppleGame.Rules, words)).Value;
    }

    private Party NewParty() => new(_directory, services, PlayAgainAsync);

    private async Task<Party> CatchUpAsync(Party party, string game)
    {
        await FollowAsync(party, game);
        await services.Tables.SettleAsync();
        return party;
    }

    private async Task FollowAsync(Party party, string game)
    {
        if (await services.Tables.WatchAsync(party.Follow(game).Caller, game) is not null)
        {
            party.Disband();
        }
    }

    /// <summary>
    /// A guest on the way to a party. It takes an id for each table that it asks, so ids follow the order of seats.
    /// </summary>
    private sealed class Newcomer(PartySeating seating, IGuest guest, Terms houseTable)
        : Seeker(guest.Seat, ToppleGame.Rules, houseTable),
            IDisposable
    {
        private int? _id;

        private PartyDirectory Parties => seating._directory;

        public override bool CanPlay(Terms terms) => guest.CanPlay(terms);

        public override async Task<SeatRequest?> AskAsync(string game, bool admitsAll)
        {
            var party = Parties.Find(game) ?? await seating.CatchUpAsync(seating.NewParty(), game);
            return TakeId() is { } id ? party.Join(guest, id, admitsAll) : null;
        }

        public override bool TrySitBetweenTables() =>
            TakeId() is { } id && Parties.Resting.Exists(party => party.JoinResting(guest, id));

        public override void NoteTurnedAway()
        {
            guest.Party?.Detach(guest);
            ReleaseId();
        }

        public void Dispose() => ReleaseId();

        private int? TakeId()
        {
            _id ??= Parties.Ids.TakeNext();
            return _id;
        }

        private void ReleaseId()
        {
            if (_id is { } id)
            {
                Parties.Ids.Release(id);
                _id = null;
            }
        }
    }
}

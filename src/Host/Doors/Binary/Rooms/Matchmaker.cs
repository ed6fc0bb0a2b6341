using Fairdice.Engine.Topple;
using Fairdice.Host.Doors.Binary.Play;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Binary.Rooms;

/// <summary>Finds tables for binary clients, who cannot choose one. It deals with one at a time, so two who come together meet.</summary>
internal sealed class Matchmaker(DoorServices services, ServerSettings settings, RoomDirectory directory) : IDisposable
{
    // A table is missed only when a text player fills it in the same instant.
    private const int Attempts = 5;

    private readonly SemaphoreSlim _turn = new(1);
    private bool _hasDiscovered;

    /// <summary>False if a host says no, or the server has no room.</summary>
    public async Task<bool> SeatAsync(Guest guest)
    {
        var missed = new HashSet<Room>();
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            int? id = null;
            try
            {
                var seating = await InTurnAsync(
                    async () =>
                    {
                        await (_hasDiscovered ? Task.CompletedTask : DiscoverAsync());
                        id = directory.Ids.TakeNext();
                        return id is null ? null : await PlaceAsync(guest, id.Value, missed);
                    },
                    guest.Closing
                );
                if (
                    (seating is null ? Seating.Declined : await seating.WaitAsync(guest.Closing))
                    is var outcome
                        and not Seating.Missed
                )
                {
                    // The id stays taken until the room has heard of its player.
                    return outcome == Seating.Seated && await IsWelcomedAsync(guest);
                }
            }
            finally
            {
                if (id is not null)
                {
                    directory.Ids.Release(id.Value);
                }
            }

            missed.Add(guest.Room!);
            guest.Room!.Detach(guest);
        }

        return false;
    }

    /// <summary>The seats in running games that have this id. There is at most one, unless a text client has forged a badge.</summary>
    public async Task<List<Claim>> FindClaimsAsync(int id)
    {
        List<Claim> Find() => [.. directory.Following.Select(room => room.FindClaim(id)).OfType<Claim>()];
        return Find() is [_, ..] known
            ? known
            : await InTurnAsync(
                async () =>
                {
                    await DiscoverAsync();
                    return Find();
                },
                services.Lifetime.ApplicationStopping
            );
    }

    public void Dispose() => _turn.Dispose();

    private async Task<bool> IsWelcomedAsync(Guest guest)
    {
        await guest
            .Presenter.Welcomed.WaitAsync(services.Gate.HandshakeTime, services.Time, guest.Closing)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return guest.Presenter.Welcomed.IsCompleted;
    }

    private async Task<T> InTurnAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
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

    /// <summary>Follows the tables from before a restart, which brings back their players' ids.</summary>
    private async Task DiscoverAsync()
    {
        foreach (var table in await services.Tables.ListAsync(ToppleGame.Rules, after: null, int.MaxValue))
        {
            await (directory.Find(table.Game) is null ? FollowAsync(NewRoom(), table.Game) : Task.CompletedTask);
        }

        _hasDiscovered = await services.Tables.SettleAsync();
    }

    /// <summary>Gives the answer to wait for, which may be a host's, or null if there is nowhere to ask.</summary>
    private async Task<Task<Seating>?> PlaceAsync(Guest guest, int id, HashSet<Room> missed)
    {
        foreach (
            var table in (await services.Tables.ListOpenAsync(ToppleGame.Rules)).Where(table =>
                guest.CanPlay(table.Terms)
            )
        )
        {
            var room = directory.Find(table.Game) ?? await CatchUpAsync(NewRoom(), table.Game);
            if (!missed.Contains(room) && room.Join(guest, id, admitsAll: table.Host == Names.House) is { } seating)
            {
                await guest.Seat.InLineAsync();
                return seating;
            }
        }

        if (directory.Resting.Exists(room => room.JoinResting(guest, id)))
        {
            return Task.FromResult(Seating.Seated);
        }

        string? game = await CreateAsync(
            settings.Get(BinaryFeature.Board),
            settings.Get(BinaryFeature.Players),
            bots: 0
        );
        var asked = game is null ? null : (await CatchUpAsync(NewRoom(), game)).Join(guest, id, admitsAll: true);
        await guest.Seat.Submitted;
        return asked;
    }

    private async Task PlayAgainAsync(Room room)
    {
        try
        {
            await InTurnAsync(() => MoveOnAsync(room), services.Lifetime.ApplicationStopping);
        }
        catch (Exception problem)
        {
            if (!DoorServices.IsDisconnect(problem))
            {
                services.Log.ConnectionFaulted(problem);
            }

            room.Disband();
        }
    }

    /// <summary>A host who has opened the same table again keeps its players. Otherwise the house opens one like the last.</summary>
    private async Task<bool> MoveOnAsync(Room room)
    {
        var (next, guests) = (room.Next, room.Guests);
        var reopened = (await services.Tables.ListOpenAsync(ToppleGame.Rules)).FirstOrDefault(table =>
            Names.Same(table.Game, next?.LastGame) && guests.TrueForAll(guest => guest.CanPlay(table.Terms))
        );
        if (next is null || (reopened?.Game ?? await CreateAsync(next.Board, next.Size, next.Bots)) is not { } game)
        {
            room.Disband();
            return false;
        }

        await CatchUpAsync(room, game);
        foreach (var player in room.InSeatingOrder())
        {
            if (
                room.CarryOver(player, admitsAll: reopened is null || reopened.Host == Names.House)
                is var (guest, seating)
            )
            {
                await guest.Seat.InLineAsync();
                _ = EndUnlessSeatedAsync(guest, seating);
            }
        }

        return true;
    }

    private static async Task EndUnlessSeatedAsync(Guest guest, Task<Seating> seating)
    {
        if (await seating != Seating.Seated)
        {
            guest.EndSession();
        }
    }

    private Room NewRoom() => new(directory, services, PlayAgainAsync);

    private async Task<string?> CreateAsync(Terms board, int size, int bots) =>
        (
            await services.Tables.CreateAsync(
                maker: null,
                ToppleGame.Rules,
                board
                    .With("size", size)
                    .With("bots", bots)
                    .With("deadline", settings.Get(BinaryFeature.DeadlineSeconds))
            )
        ).Value;

    private async Task<Room> CatchUpAsync(Room room, string game)
    {
        await FollowAsync(room, game);
        await services.Tables.SettleAsync();
        return room;
    }

    private async Task FollowAsync(Room room, string game)
    {
        if (await services.Tables.WatchAsync(room.Follow(game).Caller, game) is not null)
        {
            room.Disband();
        }
    }
}

using Fairdice.Host.Doors.Binary.Rooms;
using Fairdice.Host.Doors.Transport;
using Fairdice.Protocol;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Play;

/// <summary>One binary client with a session: it reads both sockets, and leaves in good order when either ends.</summary>
internal sealed class Guest : IAsyncDisposable
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly DoorServices _services;
    private readonly BinaryVersion _version;
    private readonly BinarySocket _first;
    private BinarySocket _second = null!;
    private byte[] _key = [];
    private int _sid;

    public Guest(DoorServices services, BinaryVersion version, BinarySocket first)
    {
        (_services, _version, _first) = (services, version, first);
        Seat = new TableSeat(services, first.Address, Refused, Close);
    }

    public TableSeat Seat { get; }

    /// <summary>Set by <see cref="Connect"/>.</summary>
    public Presenter Presenter { get; private set; } = null!;

    public string Name => Seat.Caller.Name;

    public string ShownName { get; private set; } = "";

    /// <summary>Null until a room has taken the guest in.</summary>
    public Room? Room { get; set; }

    /// <summary>Whether the client has its key, and so may come back.</summary>
    public bool HasKey { get; set; }

    public CancellationToken Closing => _first.Closing;

    private bool IsStopping => _services.Lifetime.ApplicationStopping.IsCancellationRequested;

    public void Identify(string shownName, int sid, byte[] key) => (ShownName, _sid, _key) = (shownName, sid, key);

    public void Connect(BinarySocket second, bool nameMayGoOn)
    {
        var game = new GameLoop(_version, _first, at => Seat.Submit(new ToppleCommand.Hit(at).ToMove()))
        {
            NameMayGoOn = nameMayGoOn,
        };
        (_second, Presenter) = (second, new Presenter(_version, _first, second, game));
    }

    /// <summary>A legacy client cannot be told of a custom board.</summary>
    public bool CanPlay(Terms terms) => !_version.IsLegacy || terms["board"] is null;

    public Move Badge(int id) => new ToppleCommand.Badge(id, _sid, ShownName).ToMove();

    /// <summary>Reads while <paramref name="enter"/> looks for a place, so that a client who gives up waiting is noticed.</summary>
    public async Task RunAsync(Func<Guest, Task<bool>> enter)
    {
        using var together = _first.Closing.UnsafeRegister(_ => _second.Close(), null);
        await Task.WhenAll(
            UntilClosedAsync(ReadFirstAsync),
            UntilClosedAsync(ReadSecondAsync),
            UntilClosedAsync(async () =>
                await (await enter(this) ? Task.Delay(Timeout.Infinite, Closing) : Task.CompletedTask)
            )
        );
    }

    public void Close() => _first.Close();

    public void EndSession()
    {
        Presenter.Silence(endsSession: true);
        Close();
    }

    public async ValueTask DisposeAsync()
    {
        bool isPlaying = Room?.Detach(this) ?? true;
        if (Seat.Caller.Session is not null)
        {
            // Nobody waits out a deadline for a player who has no way back.
            await Seat.LeaveAsync(keepsSeat: isPlaying && (HasKey || IsStopping));
        }
    }

    private async Task UntilClosedAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem)) { }
        finally
        {
            Presenter.Silence(endsSession: IsStopping);
            Close();
        }
    }

    private async Task ReadFirstAsync()
    {
        while (true)
        {
            byte[] bytes = await _first.SomeAsync(GameLoop.MaxEarlyBytes);
            Presenter.Tell((game, _) => game.Take(bytes));
            Presenter.Flush();
        }
    }

    private async Task ReadSecondAsync()
    {
        while (true)
        {
            var code = (RequestCode)await _second.ByteAsync();
            await Presenter.Welcomed.WaitAsync(Closing);
            switch (code)
            {
                case RequestCode.Leave:
                    await LeaveAsync();
                    return;
                case RequestCode.Spectate when !_version.IsLegacy:
                    Room!.ToggleSpectating(this);
                    await Seat.Submitted;
                    break;
                case RequestCode.Key when !_version.IsLegacy:
                    HasKey = true;
                    _second.Send(new Packet(_version).Code(NoticeCode.Key).Bytes(_key));
                    break;
                default:
                    return;
            }
        }
    }

    private async Task LeaveAsync()
    {
        Presenter.Silence(endsSession: false);
        bool offersKey = !_version.IsLegacy && Room!.IsPlaying(this);
        _second.Ask(offersKey ? (byte)1 : (byte)0);
        if (offersKey && await _second.ByteAsync() == 1)
        {
            HasKey = true;
            _second.Send(_key);
        }
    }

    private void Refused(Refusal refusal)
    {
        Presenter?.Tell(
            (game, notices) =>
            {
                game.Refused(refusal);
                if (refusal.Code == ErrorCodes.Unavailable && game.Pending is not null)
                {
                    _ = RetryAsync();
                }
                else if (refusal.Code == ErrorCodes.Limit && !game.IsInGame && Presenter.Welcomed.IsCompleted)
                {
                    notices.RepeatOwnTeam();
                }
            }
        );
        Presenter?.Flush();
    }

    // The game loop has no way to say "later", so a move waits here while the store is down.
    private async Task RetryAsync()
    {
        await Task.Delay(RetryAfter, _services.Time);
        Presenter.Tell((game, _) => Seat.Submit(game.Pending is { } at ? [new ToppleCommand.Hit(at).ToMove()] : []));
    }
}

using System.Collections.Concurrent;
using Fairdice.Engine.Topple;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Seating;
using Fairdice.Host.Live.Seating.Parties;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Play;

/// <summary>
/// One binary client with a session: it reads both sockets, and leaves in good order when either ends.
/// </summary>
internal sealed class Guest : IGuest, IClient, IAsyncDisposable
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly DoorServices _services;
    private readonly BinaryVersion _version;
    private readonly BinarySocket _first;
    private BinarySocket _second = null!;
    private Presenter _presenter = null!;
    private byte[] _key = [];
    private int _sid;

    // For each table in a rejoin's replay. Null stands for one that the session came to by another door.
    private readonly ConcurrentDictionary<string, int?> _recalledSids = new(Names.Comparer);

    public Guest(DoorServices services, BinaryVersion version, BinarySocket first)
    {
        _services = services;
        _version = version;
        _first = first;
        Seat = services.NewSeat(this, first.Address);
    }

    public TableSeat Seat { get; }

    public string ShownName { get; private set; } = "";

    public Party? Party { get; set; }

    public bool HasKey { get; set; }

    public Task Welcomed => _presenter.Welcomed;

    private bool IsStopping => _services.Lifetime.ApplicationStopping.IsCancellationRequested;

    public void Identify(string shownName, int sid, byte[] key)
    {
        ShownName = shownName;
        _sid = sid;
        _key = key;
    }

    /// <summary>Returns to a table, whose replay holds the SID that this session first had.</summary>
    public async Task<int?> RecallSidAsync(string game)
    {
        Seat.ReturnTo(game);
        await _services.Tables.RejoinAsync(Seat.Caller);
        await _services.Tables.SettleAsync();
        return _recalledSids.GetValueOrDefault(game);
    }

    public void Connect(BinarySocket second, bool nameMayGoOn)
    {
        _second = second;
        _presenter = new Presenter(
            _version,
            _first,
            second,
            new GameLoop(_version, _first, Hit) { NameMayGoOn = nameMayGoOn }
        );
    }

    /// <summary>A legacy client cannot be told of a custom board.</summary>
    public bool CanPlay(Terms terms) => !_version.IsLegacy || terms["board"] is null;

    public Move Badge(int id) => new ToppleCommand.Badge(id, _sid, ShownName).ToMove();

    /// <summary>
    /// Reads while <paramref name="enter"/> looks for a place, so that a client who gives up waiting is noticed.
    /// </summary>
    public async Task RunAsync(Func<Task<bool>> enter)
    {
        using var together = _first.Closing.UnsafeRegister(_ => _second.Close(), null);
        await Task.WhenAll(
            UntilClosedAsync(ReadFirstAsync),
            UntilClosedAsync(ReadSecondAsync),
            UntilClosedAsync(StayAsync)
        );

        async Task StayAsync()
        {
            if (await enter())
            {
                await Task.Delay(Timeout.Infinite, _first.Closing);
            }
        }
    }

    public void Welcome(Player self, Roster roster, bool isBack) => _presenter.Welcome(self, roster, isBack);

    public void TellRoster(Roster roster) => _presenter.Tell((_, notices) => notices.Update(roster));

    public void TellUnmoved() => _presenter.Tell((_, notices) => notices.RepeatOwnTeam());

    public void TellLine(TableFollower table, TableEvent line, Player self) => _presenter.TellLine(table, line, self);

    public void TellResumed(Board board, bool? isOwnTurn) =>
        _presenter.Tell((game, _) => game.Resume(board, isOwnTurn));

    public void TellCutShort() => _presenter.TellCutShort();

    public void EndSession()
    {
        _presenter.Silence(endsSession: true);
        _first.Close();
    }

    /// <summary>The game comes through the party, so only answers count here.</summary>
    public void Receive(TableOutput output)
    {
        if (output is TableOutput.Backlog { Kind: BacklogKind.Replay } replay)
        {
            var pairings = replay.Events.Select(ToppleLine.Read).OfType<ToppleLine.Pairing>();
            _recalledSids[replay.Game] = pairings.FirstOrDefault()?.Sid;
        }
        else if (output is TableOutput.Line { Event: TableEvent.Refused refused })
        {
            _presenter?.Tell((game, notices) => TellRefused(refused.Refusal, game, notices));
        }
    }

    // A rejoin's replay comes before the second socket, and so before the presenter.
    public void Flush() => _presenter?.Flush();

    public void Close(CloseReason reason) => _first.Close();

    public async ValueTask DisposeAsync()
    {
        bool isPlaying = Party?.Detach(this) ?? true;
        if (Seat.Caller.Session is null)
        {
            return;
        }

        // Nobody waits out a deadline for a player who has no way back.
        bool keepsSeat = isPlaying && (HasKey || IsStopping);

        // The protocol has no login, so the name is all that a player can come back as. These tables hold no secret.
        Seat.Caller.GivesUpName = !keepsSeat && _recalledSids.Values.All(sid => sid is not null);
        await Seat.LeaveAsync(keepsSeat);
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
            _presenter.Silence(endsSession: IsStopping);
            _first.Close();
        }
    }

    private async Task ReadFirstAsync()
    {
        while (true)
        {
            byte[] bytes = await _first.SomeAsync(GameLoop.MaxEarlyBytes);
            _presenter.Tell((game, _) => game.Take(bytes));
            Flush();
        }
    }

    private async Task ReadSecondAsync()
    {
        while (true)
        {
            var code = (RequestCode)await _second.ByteAsync();
            await Welcomed.WaitAsync(_first.Closing);
            switch (code)
            {
                case RequestCode.Leave:
                    await LeaveAsync();
                    return;
                case RequestCode.Spectate when !_version.IsLegacy:
                    Party!.ToggleSpectating(this);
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
        _presenter.Silence(endsSession: false);
        bool offersKey = !_version.IsLegacy && Party!.IsPlaying(this);
        _second.Ask(offersKey ? (byte)1 : (byte)0);
        if (offersKey && await _second.ByteAsync() == 1)
        {
            HasKey = true;
            _second.Send(_key);
        }
    }

    private void Hit(Position at) => Seat.Submit(new ToppleCommand.Hit(at).ToMove());

    private void TellRefused(Refusal refusal, GameLoop game, Notices notices)
    {
        game.Refused(refusal);
        if (refusal.Code == ErrorCodes.Unavailable && game.Pending is not null)
        {
            _ = RetryAsync();
        }
        else if (refusal.Code == ErrorCodes.Limit && !game.IsInGame && Welcomed.IsCompleted)
        {
            notices.RepeatOwnTeam();
        }
    }

    // The game loop has no way to say "later", so a move waits here while the store is down.
    private async Task RetryAsync()
    {
        await Task.Delay(RetryAfter, _services.Time);
        _presenter.Tell((game, _) => game.PlayPending());
    }
}

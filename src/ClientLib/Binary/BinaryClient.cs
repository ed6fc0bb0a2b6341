using Fairdice.Protocol;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.ClientLib.Binary;

/// <summary>
/// A topple player on the binary protocol, in whichever version the door speaks. Disposing it leaves; a ticket keeps
/// the seat in a running game.
/// </summary>
public sealed class BinaryClient : IAsyncDisposable
{
    private readonly BinarySession _session;
    private readonly BinaryFeed _feed;
    private string? _key;

    private BinaryClient(BinarySession session, TimeProvider time, string? key)
    {
        _session = session;
        _feed = new BinaryFeed(session, time, isResumed: key is not null);
        _key = key;
    }

    /// <summary>This player's id.</summary>
    public int PlayerId => _session.PlayerId;

    /// <summary>The team that this player plays in, or would if it were not spectating.</summary>
    public int Team => _feed.Team;

    /// <summary>
    /// What <see cref="RejoinAsync"/> takes, once <see cref="AskForTicketAsync"/> has fetched it. It follows changes of
    /// team.
    /// </summary>
    public RejoinTicket? Ticket => _key is null ? null : new RejoinTicket(PlayerId, Team, _session.Sid, _key);

    /// <summary>
    /// Everything that happens, for one reader. It ends with the session, and throws
    /// <see cref="ConnectionLostException"/> if that is cut off.
    /// </summary>
    public IAsyncEnumerable<BinaryEvent> Events => _feed.Events.ReadAllAsync();

    /// <summary>Asks a door for the server's name and its version.</summary>
    public static Task<ServerData> QueryAsync(BinaryOptions options, CancellationToken cancellation = default) =>
        BinaryEntry.RunAsync(options, entry => entry.QueryAsync(), cancellation);

    /// <summary>Takes a seat in whichever lobby the server chooses.</summary>
    /// <exception cref="RefusedException">The server is full, or the password is wrong.</exception>
    public static async Task<BinaryClient> JoinAsync(
        BinaryOptions options,
        string name,
        CancellationToken cancellation = default
    )
    {
        var session = await BinaryEntry
            .RunAsync(options, entry => entry.JoinAsync(name), cancellation)
            .ConfigureAwait(false);
        return new BinaryClient(session, options.Time, key: null);
    }

    /// <summary>
    /// Takes a seat back, waiting for a server that is down. The first game event gives the board as it stands.
    /// </summary>
    /// <exception cref="RefusedException">The game is over, or the ticket is wrong.</exception>
    public static async Task<BinaryClient> RejoinAsync(
        BinaryOptions options,
        RejoinTicket ticket,
        CancellationToken cancellation = default
    )
    {
        long began = options.Time.GetTimestamp();
        for (int longestWaitMs = 100; ; longestWaitMs = Math.Min(2 * longestWaitMs, 2000))
        {
            try
            {
                var session = await BinaryEntry
                    .RunAsync(options, entry => entry.RejoinAsync(ticket), cancellation)
                    .ConfigureAwait(false);
                return new BinaryClient(session, options.Time, ticket.Key);
            }
            catch (FairdiceException failure) when (IsWorthRetrying(failure))
            {
                var wait = TimeSpan.FromMilliseconds(Random.Shared.Next(longestWaitMs / 2, longestWaitMs));
                await Task.Delay(wait, options.Time, cancellation).ConfigureAwait(false);
            }
        }

        bool IsWorthRetrying(FairdiceException failure) =>
            failure.InnerException is { } cause
            && BinaryLink.IsLoss(cause)
            && options.Time.GetElapsedTime(began) < options.ReconnectFor;
    }

    /// <summary>
    /// Fetches the key. From then on the server keeps this player's seat when the connection ends during a game.
    /// </summary>
    /// <exception cref="NotSupportedException">This is a legacy door.</exception>
    public async Task<RejoinTicket> AskForTicketAsync(CancellationToken cancellation = default)
    {
        await RequestAsync(RequestCode.Key, cancellation).ConfigureAwait(false);
        _key = await _feed.Key.WaitAsync(cancellation).ConfigureAwait(false) ?? throw new ConnectionLostException(null);
        return Ticket!;
    }

    /// <summary>
    /// In the lobby: gives up the seat to watch, or takes one again. If that cannot be, a
    /// <see cref="BinaryEvent.TeamChanged"/> says so.
    /// </summary>
    /// <exception cref="NotSupportedException">This is a legacy door.</exception>
    public Task ToggleSpectatingAsync(CancellationToken cancellation = default) =>
        RequestAsync(RequestCode.Spectate, cancellation);

    /// <summary>
    /// Answers <see cref="BinaryEvent.YourTurn"/>. If the game or the connection has ended meanwhile,
    /// <see cref="Events"/> says so next.
    /// </summary>
    /// <returns>Whether the move was made. It is false when no move is due.</returns>
    /// <exception cref="RefusedException">The rules forbid the move, and it is still this player's turn.</exception>
    public async Task<bool> MoveAsync(Position at, CancellationToken cancellation = default)
    {
        if (_feed.ExpectVerdict() is not { } verdict)
        {
            return false;
        }

        // A number too large for its field must not wrap around onto the board.
        var sent = new Position(Fit(at.X), Fit(at.Y));
        await TrySendAsync(_session.First, new Packet(_session.Version).Pair(sent)).ConfigureAwait(false);
        bool? isTaken = await verdict.WaitAsync(cancellation).ConfigureAwait(false);
        if (isTaken == false)
        {
            throw new RefusedException(Refusal.IllegalMove($"{at} is off the board, or another team's"));
        }

        return isTaken == true;
    }

    /// <summary>Leaves, and closes both sockets.</summary>
    public async ValueTask DisposeAsync()
    {
        // The answer to a 0.2.0 leave cannot be told from a notice under way, and closing means the same to the server.
        _feed.ExpectEnd();
        if (_session.Version.IsLegacy)
        {
            await TrySendAsync(_session.Second, [(byte)RequestCode.Leave]).ConfigureAwait(false);
        }

        await _feed.DisposeAsync().ConfigureAwait(false);
    }

    private static int Fit(int number) => number is >= 0 and < Position.MaxSide ? number : Position.MaxSide;

    // The feed notices a dead socket, and reports it once.
    private static async Task TrySendAsync(BinaryLink link, byte[] message)
    {
        try
        {
            await link.SendAsync(message, CancellationToken.None).ConfigureAwait(false);
        }
        catch (Exception problem) when (BinaryLink.IsLoss(problem)) { }
    }

    private Task RequestAsync(RequestCode code, CancellationToken cancellation)
    {
        if (_session.Version.IsLegacy)
        {
            throw new NotSupportedException(
                $"Version {_session.Version} of the binary protocol has neither keys nor spectators; use the `binary` door."
            );
        }

        return TrySendAsync(_session.Second, [(byte)code]).WaitAsync(cancellation);
    }
}

using System.Threading.Channels;
using Fairdice.Engine.Topple;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.ClientLib.Binary;

/// <summary>Reads a session's two sockets into one run of events.</summary>
internal sealed class BinaryFeed : IAsyncDisposable
{
    // More than the longest game and the largest lobby give. A reader further behind than this holds the sockets back.
    private const int MaxUnread = 65_536;

    // The end of a game is told on socket 2, and can overtake the game's last bytes. The next game is at least ten
    // seconds off.
    private static readonly TimeSpan Straggle = TimeSpan.FromSeconds(1);

    private readonly BinarySession _session;
    private readonly TimeProvider _time;
    private readonly Channel<BinaryEvent> _events = Channel.CreateBounded<BinaryEvent>(MaxUnread);
    private readonly TaskCompletionSource<string?> _key = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _closing = new();
    private TaskCompletionSource<bool?>? _verdict;
    private volatile CancellationTokenSource? _game;
    private volatile bool _isOwnTurn;
    private volatile bool _wasEnded;
    private volatile bool _lastNoticeWasEnd;

    public BinaryFeed(BinarySession session, TimeProvider time, bool isResumed)
    {
        _session = session;
        _time = time;
        Team = session.Team;
        _game = isResumed ? new CancellationTokenSource(Timeout.InfiniteTimeSpan, time) : null;
        Completion = RunAsync();
    }

    public ChannelReader<BinaryEvent> Events => _events.Reader;

    /// <summary>Null if the connection ends first.</summary>
    public Task<string?> Key => _key.Task;

    public int Team { get; private set; }

    public Task Completion { get; }

    /// <summary>The end of the connection is no loss from now on.</summary>
    public void ExpectEnd() => _wasEnded = true;

    /// <summary>
    /// Null unless a move is due and none is under way. The task's result is null if the game or the connection ends
    /// first.
    /// </summary>
    public Task<bool?>? ExpectVerdict()
    {
        lock (_events)
        {
            if (!_isOwnTurn || _verdict is not null)
            {
                return null;
            }

            _verdict = new(TaskCreationOptions.RunContinuationsAsynchronously);
            return _verdict.Task;
        }
    }

    public async ValueTask DisposeAsync()
    {
        ExpectEnd();
        await _closing.CancelAsync().ConfigureAwait(false);
        await Completion.ConfigureAwait(false);
    }

    private async Task RunAsync()
    {
        List<Task> readers = [Task.Run(ReadFirstAsync)];
        if (!_session.Version.IsLegacy)
        {
            readers.Add(Task.Run(ReadSecondAsync));
        }

        var all = Task.WhenAll(readers);
        var first = await Task.WhenAny(readers).ConfigureAwait(false);

        // The other socket may still hold the last move, or the word that this end was meant.
        await all.WaitAsync(Straggle, _time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _closing.CancelAsync().ConfigureAwait(false);
        await all.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _session.First.Dispose();
        _session.Second.Dispose();
        _key.TrySetResult(null);
        Judge(null);
        var fault = all.Exception?.InnerExceptions.FirstOrDefault(problem => !BinaryLink.IsLoss(problem));
        bool wasMeant = _wasEnded || (_lastNoticeWasEnd && _game is null);
        var loss = wasMeant ? null : new ConnectionLostException(first.Exception?.InnerException);
        _events.Writer.TryComplete(fault ?? loss);
    }

    private async Task ReadFirstAsync()
    {
        var link = _session.First;
        var notices = new NoticeReader(_session.Version, link);
        var reader = new GameReader(_session.Version, link, PublishAsync, isTaken => Judge(isTaken));
        bool isResumed = _game is not null;
        if (isResumed)
        {
            var board = await reader.ReadTransferAsync(_closing.Token).ConfigureAwait(false);
            await FollowGameAsync(reader, board).ConfigureAwait(false);
        }

        while (true)
        {
            var code = (LobbyCode)await link.Reader.ByteAsync(_closing.Token).ConfigureAwait(false);
            switch (code)
            {
                case LobbyCode.End:
                    ExpectEnd();
                    return;
                case LobbyCode.Start:
                    _game = new CancellationTokenSource(Timeout.InfiniteTimeSpan, _time);
                    var board = await reader.ReadStartAsync(_closing.Token).ConfigureAwait(false);
                    await FollowGameAsync(reader, board).ConfigureAwait(false);
                    break;
                default:
                    var notice = await notices.ReadAsync(code, _closing.Token).ConfigureAwait(false);
                    await PublishAsync(notice).ConfigureAwait(false);
                    break;
            }
        }
    }

    private async Task FollowGameAsync(GameReader reader, Board board)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(_closing.Token, _game!.Token);
        int? winner = null;
        try
        {
            winner = await reader.ReadMovesAsync(board, either.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!_closing.IsCancellationRequested)
        {
            Judge(null);
        }

        _game = null;
        await PublishAsync(new BinaryEvent.GameEnded(winner)).ConfigureAwait(false);
    }

    private async Task ReadSecondAsync()
    {
        var link = _session.Second;
        var notices = new NoticeReader(_session.Version, link);
        while (true)
        {
            // What an end code ends shows in whether the socket closes after it.
            var code = (NoticeCode)await link.Reader.ByteAsync(_closing.Token).ConfigureAwait(false);
            _lastNoticeWasEnd = code == NoticeCode.End;
            if (code == NoticeCode.End)
            {
                _game?.CancelAfter(Straggle);
            }
            else if (code == NoticeCode.Key)
            {
                byte[] key = await link.Reader.BytesAsync(BinaryVersion.KeyBytes, _closing.Token).ConfigureAwait(false);
                _key.TrySetResult(Convert.ToHexString(key));
            }
            else
            {
                var notice = await notices.ReadAsync(code, _closing.Token).ConfigureAwait(false);
                await PublishAsync(notice).ConfigureAwait(false);
            }
        }
    }

    private ValueTask PublishAsync(BinaryEvent news)
    {
        if (news is BinaryEvent.TeamChanged change && change.PlayerId == _session.PlayerId && Teams.Plays(change.Team))
        {
            Team = change.Team;
        }
        else if (news is BinaryEvent.YourTurn)
        {
            _isOwnTurn = true;
        }

        return _events.Writer.WriteAsync(news, _closing.Token);
    }

    private void Judge(bool? isTaken)
    {
        lock (_events)
        {
            _verdict?.SetResult(isTaken);
            _verdict = null;
            _isOwnTurn = isTaken == false;
        }
    }
}

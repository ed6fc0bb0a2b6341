using System.Threading.Channels;
using Fairdice.Engine.Topple;
using Fairdice.Protocol.Binary;

namespace Fairdice.ClientLib.Binary;

/// <summary>Reads a session's two sockets into one run of events.</summary>
internal sealed class BinaryFeed : IAsyncDisposable
{
    // More than the longest game and the largest lobby give. A reader further behind than this holds the sockets back.
    private const int MaxUnread = 65_536;

    // The end of a game is told on socket 2, and can overtake the game's last bytes. The next game is at least ten seconds off.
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
        (_session, _time, Team) = (session, time, session.Team);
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

    /// <summary>Null unless a move is due and none is under way. The task's result is null if the game or the connection ends first.</summary>
    public Task<bool?>? ExpectVerdict()
    {
        var verdict = new TaskCompletionSource<bool?>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_events)
        {
            return _isOwnTurn && _verdict is null ? (_verdict = verdict).Task : null;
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
        Task[] readers =
        [
            Task.Run(ReadFirstAsync),
            .. _session.Version.IsLegacy ? [] : new[] { Task.Run(ReadSecondAsync) },
        ];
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
        _events.Writer.TryComplete(
            all.Exception?.InnerExceptions.FirstOrDefault(problem => !BinaryLink.IsLoss(problem))
                ?? (
                    _wasEnded || (_lastNoticeWasEnd && _game is null)
                        ? null
                        : new ConnectionLostException(first.Exception?.InnerException)
                )
        );
    }

    private async Task ReadFirstAsync()
    {
        var (link, notices) = (_session.First, new NoticeReader(_session.Version, _session.First));
        var reader = new GameReader(_session.Version, link, PublishAsync, isTaken => Judge(isTaken));
        await (
            _game is null
                ? Task.CompletedTask
                : FollowGameAsync(reader, await reader.ReadTransferAsync(_closing.Token).ConfigureAwait(false))
        ).ConfigureAwait(false);
        while (
            (LobbyCode)await link.Reader.ByteAsync(_closing.Token).ConfigureAwait(false)
                is var code
                    and not LobbyCode.End
        )
        {
            if (code == LobbyCode.Start)
            {
                _game = new CancellationTokenSource(Timeout.InfiniteTimeSpan, _time);
                await FollowGameAsync(reader, await reader.ReadStartAsync(_closing.Token).ConfigureAwait(false))
                    .ConfigureAwait(false);
            }
            else
            {
                await PublishAsync(await notices.ReadAsync(code, _closing.Token).ConfigureAwait(false))
                    .ConfigureAwait(false);
            }
        }

        ExpectEnd();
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
        var (link, notices) = (_session.Second, new NoticeReader(_session.Version, _session.Second));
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
                _key.TrySetResult(
                    Convert.ToHexString(
                        await link.Reader.BytesAsync(BinaryVersion.KeyBytes, _closing.Token).ConfigureAwait(false)
                    )
                );
            }
            else
            {
                await PublishAsync(await notices.ReadAsync(code, _closing.Token).ConfigureAwait(false))
                    .ConfigureAwait(false);
            }
        }
    }

    private ValueTask PublishAsync(BinaryEvent news)
    {
        if (
            news is BinaryEvent.TeamChanged change
            && change.PlayerId == _session.PlayerId
            && Protocol.Topple.Teams.Plays(change.Team)
        )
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
            (_verdict, _isOwnTurn) = (null, isTaken == false);
        }
    }
}

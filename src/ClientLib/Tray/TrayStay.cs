using System.Security.Cryptography;
using Fairdice.ClientLib.Session;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.ClientLib.Tray;

/// <summary>A <see cref="TrayStay"/>'s way to the server. What is sent while the connection is down is lost.</summary>
internal interface ITrayLink
{
    void Send(TableCommand command);

    /// <summary>
    /// Runs as a later step, when all that has been sent is answered, unless the connection is lost first.
    /// </summary>
    void OnceAnswered(Action then);

    /// <summary>Gives the failure as the program is to see it.</summary>
    Exception? Close(Exception? failure);
}

/// <summary>
/// One membership of a tray, from the request to the end. It has no thread: each call must be part of a
/// <see cref="Step"/>.
/// </summary>
internal sealed class TrayStay : ITrayDriver
{
    private readonly TaskCompletionSource _joined = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Orders _orders = new();
    private readonly OverdueWatch _overdue = new();
    private readonly Queue<TableCommand> _answers = new();
    private readonly string _game;
    private readonly ClientState _state;
    private readonly int? _insecureSeed;
    private readonly ITrayLink _link;
    private readonly TrayChecker _checker;
    private TrayEnding? _ending;
    private volatile BoardView _board = BoardView.Empty;
    private bool _awaitsAnswers;
    private bool _isIntroduced;
    private bool _isLeaving;
    private bool _hasSentClosing;

    public TrayStay(string game, ClientState state, int? insecureSeed, ITrayLink link)
    {
        _game = game;
        _state = state;
        _insecureSeed = insecureSeed;
        _link = link;
        _checker = new TrayChecker(game, state.Name!, state.ServerKey!, this);
    }

    /// <summary>The words with which this client opened the tray, if it did.</summary>
    public Terms? AskedTerms { get; init; }

    /// <summary>
    /// Gets the lines that a trusting member would: how the tray stood, and then each event's, once checked.
    /// </summary>
    public Action<TableEvent>? Listener { get; init; }

    /// <summary>The checked receipt of a tray that has closed in order.</summary>
    public byte[]? ReceiptFile { get; private set; }

    public TrayIdentity? Tray => _checker.Tray;

    public Company Company { get; } = new();

    /// <summary>As of the latest entry that was told. It may be read from any thread.</summary>
    public BoardView Board => _board;

    public NewsFeed Feed { get; } = new();

    /// <summary>Completes when this client is a checking member.</summary>
    public Task Joined => _joined.Task;

    /// <summary>Completes when it no longer is one.</summary>
    public Task Ended => _ended.Task;

    /// <summary>Does something, and then sends whatever is due. Any failure ends the stay.</summary>
    public void Step(Action act)
    {
        try
        {
            if (!Ended.IsCompleted)
            {
                act();
                Proceed();
            }
        }
        catch (Exception failure)
        {
            End(failure);
        }
    }

    public void Connected(List<TableEvent> replay)
    {
        _ending = null;
        _awaitsAnswers = false;
        _checker.Reconnected();
        _overdue.Reset();

        bool isJoining = !Joined.IsCompleted;
        bool isOfOpenTray =
            replay is [TableEvent.TermsFixed terms, .., not TableEvent.Closing] && TrayTerms.AreIn(terms.Terms);
        if (isJoining && Tray is null && !isOfOpenTray)
        {
            replay = [];
        }

        if (replay.Count == 0 && !isJoining)
        {
            _state.LeaveTray(_game);
            End(
                _hasSentClosing
                    ? null
                    : new FairdiceException($"While this client was away, {_game} closed or removed it.")
            );
            return;
        }

        replay.ForEach(Receive);
        if (isJoining && !replay.Select(TrayParser.ReadLine).Any(ListsMeAsChecking))
        {
            Send(new TableCommand.JoinRequest(JoinMode.Checking));
        }

        if (_hasSentClosing)
        {
            Send(new TableCommand.Closing());
        }
    }

    public void Receive(TableEvent line)
    {
        if (line is not TableEvent.Refused { Refusal: var refusal })
        {
            _checker.Take(line, Follow);
        }
        else if (!_checker.TakeError(refusal))
        {
            Unexpected(refusal);
        }
    }

    public void Ask(Order order) => _orders.Add(order);

    public void Answer(string name, bool admit) => _answers.Enqueue(new TableCommand.JoinRespond(admit, name));

    public void Leave() => _isLeaving = true;

    /// <summary>Takes back a request to join whose caller has stopped waiting.</summary>
    public void Abandon()
    {
        Send(new TableCommand.Closing());
        End(new OperationCanceledException());
    }

    public void LookAtClock(DateTimeOffset now)
    {
        foreach (int number in Tray is null ? [] : _overdue.Find(_checker.Awaited, now, Tray.Rules))
        {
            Tell(new TrayEvent.Warned(TrayWarning.Overdue, number));
        }
    }

    public void Send(TableCommand command) => _link.Send(command);

    public void Tell(TrayEvent news)
    {
        if (news is TrayEvent.Entered)
        {
            _board = _checker.View;
        }

        Feed.Add(news);
        foreach (var line in Listener is null ? [] : news.Lines)
        {
            Listener!(line);
        }

        if (news is TrayEvent.Entered entered)
        {
            _orders.Ended(entered.Entry);
            _orders.Settle(entered.Entry, _checker.BusyDecks, _board);
        }
    }

    TrayMemory? ITrayDriver.Recall(string id) =>
        _state.FindTray(id) is { } saved ? TrayMemory.Read(saved.Memory) : null;

    void ITrayDriver.Save(string id, TrayMemory memory) =>
        _state.SaveTray(id, new SavedTray(_game, _checker.IsChecking && memory.Lie is null, memory.ToJson()));

    byte[] ITrayDriver.NewSecret()
    {
        if (_insecureSeed is not { } seed)
        {
            return RandomNumberGenerator.GetBytes(SecretSource.RootBytes);
        }

        return Tray!.IsInsecure
            ? Sha256Text.Hash($"{Decimals.Write(seed)} {_state.Name} {_game}")
            : throw new FairdiceException("A client with an insecure seed joins only tables marked insecure=yes.");
    }

    void ITrayDriver.Entered(int number) => _orders.Entered(number);

    void ITrayDriver.Refused(Refusal refusal) => _orders.Refused(refusal);

    private bool AreAsAsked(Terms announced)
    {
        var own = AskedTerms?.Without("rules", "hash", "game", "admit", "listed");
        var wanted = own is null ? null : TrayTerms.Define(own, HashKind.Sha256).Value?.Terms;
        bool isOtherGame = AskedTerms is not null && !Names.Same(AskedTerms["rules"], TrayTerms.Rules);
        return !isOtherGame && (wanted is null || wanted.All(term => announced[term.Key] == term.Value));
    }

    private bool ListsMeAsChecking(TrayLine? line) =>
        line is TrayLine.Member { Mode: JoinMode.Checking } member && Names.Same(member.Name, _state.Name);

    private void Unexpected(Refusal refusal)
    {
        if (!Joined.IsCompleted)
        {
            _state.LeaveTray(_game);
            throw new RefusedException(refusal);
        }

        if (_ending is not null && refusal.Code == ErrorCodes.NotFound)
        {
            throw _checker.Accuse("it withholds the tray's receipt");
        }
    }

    /// <summary>Takes each live line once the checker has passed it.</summary>
    private void Follow(TableEvent line)
    {
        var trayLine = TrayParser.ReadLine(line);
        Company.See(trayLine);
        switch (line, trayLine)
        {
            case (_, TrayLine.Chat chat):
                Tell(new TrayEvent.Said(chat.Name, chat.Text));
                break;
            case (_, TrayLine.Presence presence):
                Tell(new TrayEvent.PresenceChanged(presence.Name, presence.IsHere));
                break;
            case (TableEvent.TermsFixed announced, _) when !AreAsAsked(announced.Terms):
                throw _checker.Accuse($"the tray's terms are `{announced.Terms}`, and not those that you asked for");
            case (TableEvent.JoinAsked asked, _):
                Tell(new TrayEvent.Knocked(asked.Name));
                break;
            case (TableEvent.JoinAnswered { Admitted: false }, _):
                Listener?.Invoke(line);
                _state.LeaveTray(_game);
                throw new RefusedException(Refusal.NotAllowed($"{_game} is locked, or its maker said no"));
            case (TableEvent.JoinAnswered or TableEvent.TermsFixed or TableEvent.Seed, _) when !_isIntroduced:
                Listener?.Invoke(line);
                break;
            case (_, TrayLine.Locked locked) when !_isIntroduced:
                Introduce(locked);
                break;
            case (TableEvent.Finish finish, _):
                _ending = new TrayEnding(_checker, finish);
                Send(_ending.Request());
                break;
            case (TableEvent.Closing or TableEvent.Closed, _) when _ending is null:
                End(_checker.IsChecking ? _checker.Accuse("it has let you go with no entry that says so") : null);
                break;
            case (_, null) when _ending?.Take(line) == true:
                _state.SaveTray(Tray!.Id, null);
                ReceiptFile = _ending.Reason is null ? _ending.ReceiptFile : null;
                End(_ending.Reason is { } reason ? new FairdiceException($"The tray was ended: {reason}.") : null);
                break;
        }
    }

    // A member who comes back begins where it stopped, and the entries that it has missed follow.
    private void Introduce(TrayLine.Locked locked)
    {
        _isIntroduced = true;
        TrayLine[] lines =
        [
            _checker.Chain!.Head,
            .. Company.Members,
            .. _checker.BoardLines,
            new TrayLine.Maker(Company.Maker),
            locked,
        ];
        foreach (var line in lines)
        {
            Listener?.Invoke(line.ToEvent());
        }
    }

    private void Proceed()
    {
        bool isOver = Ended.IsCompleted || _ending is not null || _checker.Chain?.IsClosed == true;
        if (isOver || _awaitsAnswers || _hasSentClosing || !_checker.IsUpToDate || !_checker.IsChecking)
        {
            return;
        }

        if (!Joined.IsCompleted)
        {
            _board = _checker.View;
            _joined.SetResult();
        }

        if (!_checker.CanAsk || _checker.TryAskWhatIsOwed(_isLeaving && _orders.AreDone))
        {
            return;
        }

        if (_answers.TryDequeue(out var answer))
        {
            // Its error, if it gets one, must not be taken for the next command's.
            _awaitsAnswers = true;
            Send(answer);
            _link.OnceAnswered(() => _awaitsAnswers = false);
        }
        else if (!TryAskNextOrder() && _isLeaving && _orders.AreDone)
        {
            _hasSentClosing = true;
            _checker.Leave();
        }
    }

    private bool TryAskNextOrder()
    {
        while (_orders.TakeNext() is { } wish)
        {
            if (_checker.TryAsk(wish))
            {
                return true;
            }
        }

        return false;
    }

    private void End(Exception? failure)
    {
        if (Ended.IsCompleted)
        {
            return;
        }

        failure = _link.Close(failure);
        Feed.Close(failure);
        _joined.TrySetException(failure ?? new FairdiceException($"{_game} closed before this client had joined."));
        _ = failure is null ? _ended.TrySetResult() : _ended.TrySetException(failure);

        // A caller who met the failure elsewhere need not await these as well.
        _ = (Joined.Exception, Ended.Exception);
    }
}

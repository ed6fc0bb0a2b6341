using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;
using static Fairdice.Engine.Tray.Checking.LedgerFaultException;

namespace Fairdice.ClientLib.Tray;

/// <summary>
/// A checking member of a tray, with no socket, disk or clock. It takes the server's word for nothing after the first
/// head that it meets. While it fetches what it has missed, it holds live lines back, so it reveals only at the end of
/// a chain that it has checked. A lie throws <see cref="ServerFraudException"/>.
/// </summary>
internal sealed class TrayChecker(string game, string name, string serverKey, ITrayDriver driver)
{
    private const int MostHeld = 200_000;

    private readonly Queue<TableEvent> _held = new();
    private readonly List<TrayLine.Member> _listed = [];
    private readonly Queue<int> _toRefresh = new();
    private readonly Queue<int> _secretsAsked = new();
    private readonly KnownFaces _faces = new();
    private Board _listedBoard = Board.Empty();
    private Terms? _terms;
    private TrayLine.Head? _head;
    private TrayMemory? _memory;
    private Contributor? _me;
    private LedgerFollower? _follower;
    private HistoryFetch? _fetch;
    private int _openingAskedAt;
    private bool _isListComplete;
    private bool _isAskSent;

    /// <summary>Null until the server has sent the seed.</summary>
    public TrayIdentity? Tray { get; private set; }

    public Chain? Chain => _memory?.Chain;

    /// <summary>Whether the chain is checked up to the server's head, and nothing is being fetched.</summary>
    public bool IsUpToDate => _isListComplete && _head is null && _fetch is null;

    public bool IsChecking => Chain?.Checking!.Contains(name, Names.Comparer) == true;

    public bool CanAsk => IsUpToDate && _memory!.Asked is null && _secretsAsked.Count == 0;

    /// <summary>The decks, the rounds and this member's hand, as of the last entry that it has checked.</summary>
    public IEnumerable<TrayLine> BoardLines => [.. Chain!.Board.ToLines(), .. _faces.HandLines(Chain.Board.Cards)];

    public BoardView View => Chain is null ? BoardView.Empty : new BoardView(Chain.Board, _faces, name);

    /// <summary>The blind decks that wait for some holder's step.</summary>
    public IEnumerable<string> BusyDecks =>
        Chain!.Blinds.All.Where(play => play.Awaited.Any()).Select(play => play.Name);

    /// <summary>The entries that wait for something from the server.</summary>
    public IEnumerable<int> Awaited => _fetch is null ? _follower?.Awaited ?? [] : [_fetch.Request.From];

    /// <summary>A connection has begun. Whatever was under way on the last one is void.</summary>
    public void Reconnected()
    {
        _held.Clear();
        _fetch = null;
        _head = null;
        _terms = null;
        _isListComplete = false;
        _isAskSent = false;
        _openingAskedAt = 0;
        _secretsAsked.Clear();
    }

    /// <summary>
    /// Takes a line. Those that are not its own it passes on, in order, once all before them are checked.
    /// </summary>
    public void Take(TableEvent line, Action<TableEvent> passOn)
    {
        try
        {
            if (
                TrayParser.ReadLine(line)
                is (TrayLine.HistoryBegin or TrayLine.Past or TrayLine.HistoryEnd)
                    and var past
            )
            {
                TakeHistory(past);
            }
            else
            {
                ThrowIf(_held.Count == MostHeld, "it goes on without answering a request for its history");
                _held.Enqueue(line);
            }

            while (_fetch is null && _held.TryDequeue(out var next))
            {
                TakeLive(next);
                passOn(next);
            }
        }
        catch (LedgerFaultException fault)
        {
            throw Accuse(fault.Message);
        }
    }

    /// <summary>Gives an error to whatever waits for an answer. False if nothing does.</summary>
    public bool TakeError(Refusal refusal)
    {
        if (_secretsAsked.TryDequeue(out int number))
        {
            // It is not unread just now if the server has begun to say afresh how the tray stands.
            if (_follower!.Unread.Contains(number))
            {
                _follower.GiveUpUnread(number);
                SendAsked();
            }

            return true;
        }

        if (_isAskSent && _memory!.Asked is { Number: null })
        {
            _me!.Refused(refusal);
            return true;
        }

        if (_fetch is not null && refusal.Code == ErrorCodes.NotFound)
        {
            throw Accuse($"it withholds entry {_fetch.Request.From}, which it has signed");
        }

        return false;
    }

    /// <summary>False if the command is refused here, and nothing is sent.</summary>
    public bool TryAsk(Wish wish)
    {
        if (_me!.Ask(wish, _faces) is { } refusal)
        {
            driver.Refused(refusal);
            return false;
        }

        _isAskSent = _me.SendAsked();
        return true;
    }

    /// <summary>
    /// Sends what this member owes unasked, if anything. A refusal is tried again after the next entry.
    /// </summary>
    public bool TryAskWhatIsOwed(bool isLeaving)
    {
        if (
            _openingAskedAt == Chain!.Head.Number
            || (_me!.FindDueOpening() ?? _me.Decks.FindOwed(isLeaving)) is not { } owed
        )
        {
            return false;
        }

        _openingAskedAt = Chain.Head.Number;
        return TryAsk(owed);
    }

    public void Leave()
    {
        _memory!.IsLeaving = true;
        driver.Save(Tray!.Id, _memory);
        driver.Send(new TableCommand.Closing());
    }

    /// <summary>Records a lie, so that nothing more is revealed at this tray even after a restart.</summary>
    public ServerFraudException Accuse(string lie)
    {
        if (_memory is not null)
        {
            _memory.Lie = lie;
            try
            {
                driver.Save(Tray!.Id, _memory);
            }
            catch (FairdiceException)
            {
                // The lie matters more than the state file, whose last record still binds the server.
            }
        }

        return new ServerFraudException(lie);
    }

    private void TakeLive(TableEvent line)
    {
        switch (line, TrayParser.ReadLine(line))
        {
            case (TableEvent.TermsFixed announced, _):
                _terms = announced.Terms;
                _isListComplete = false;
                break;
            case (TableEvent.Seed seed, _):
                Identify(seed.SharedText);
                break;
            case (_, TrayLine.Head head):
                ThrowIf(Tray is null || _isListComplete, "a head comes without the seed");
                _head = head;
                _listed.Clear();
                _listedBoard = Board.Empty();
                _faces.Clear();
                break;
            case (_, (TrayLine.Deck or TrayLine.Card or TrayLine.Choice) and var ofBoard):
                ThrowIf(
                    _isListComplete || !_listedBoard.TryAdd(ofBoard),
                    "its list of decks and rounds is not in order"
                );
                break;
            case (_, TrayLine.Hand hand):
                ThrowIf(
                    Tray is null || KnownFaces.IsUncovered(hand) || !_faces.TryAdd(Tray.Id, hand),
                    "it tells you of cards that no deck could hold"
                );
                break;
            case (_, TrayLine.Member member):
                ThrowIf(_isListComplete || _listed.Count > TrayLimits.Members, "its list of members is not in order");
                _listed.Add(member);
                break;
            case (_, TrayLine.Locked):
                ThrowIf(_head is null, "its list of members comes without a head");
                CatchUp(_head);
                break;
            case (_, TrayLine.Maker or TrayLine.Presence or TrayLine.Chat or null):
                break;
            case (_, var entryLine):
                ThrowIf(!IsUpToDate, "an entry comes before the tray's head");
                _follower!.TakeLive(entryLine);
                Proceed();
                break;
        }
    }

    private void Identify(string seed)
    {
        ThrowIf(_terms is null, "a seed comes without terms");
        var read = TrayIdentity.Read(serverKey, _terms.ToString(), seed);
        ThrowIf(!read.Ok, read.Refusal?.Text ?? "");
        ThrowIf(!Names.Same(read.Value!.Game, game), $"the seed belongs to another table, {read.Value.Game}");
        ThrowIf(Tray is not null && Tray.Seed != seed, "the tray's seed has changed");
        Tray = read.Value;
    }

    private void CatchUp(TrayLine.Head head)
    {
        if (_memory is null)
        {
            Begin(head);
        }

        var known = _memory!.Chain.Head;
        ThrowIf(
            head.Number < known.Number,
            $"its ledger has gone back from entry {known.Number} to entry {head.Number}"
        );
        _follower!.Reset();
        _me!.Decks.Uncover(_faces);
        _toRefresh.Clear();

        // A newcomer may have been cut off between hearing of a deck and hearing of its open shuffle.
        var shuffles = _memory.Chain.Board.Decks.Where(deck => deck.Mix is null).Select(deck => deck.Number);
        foreach (int number in _memory.Open.Keys.Union(shuffles).Order())
        {
            _toRefresh.Enqueue(number);
        }

        _isListComplete = true;
        Proceed();
    }

    private void Begin(TrayLine.Head head)
    {
        var memory = driver.Recall(Tray!.Id);
        if (memory?.Lie is { } lie)
        {
            throw new ServerFraudException(lie);
        }

        ThrowIf(head.Number == 0 && head.Hash != Tray.FirstPrevious, "its empty ledger does not start from the seed");
        _memory = memory ?? TrayMemory.Begin(driver.NewSecret(), Chain.From(head, ListedAsChecking(), _listedBoard));
        _me = new Contributor(Tray, name, _memory, driver);
        _follower = new LedgerFollower(Tray, _memory, _me, _faces, driver);
    }

    private IEnumerable<string> ListedAsChecking() =>
        _listed.Where(member => member.Mode == JoinMode.Checking).Select(member => member.Name);

    /// <summary>Fetches the next thing that is missing, if anything is.</summary>
    private void Proceed()
    {
        var memory = _memory!;
        if (_toRefresh.TryDequeue(out int open))
        {
            Fetch(open, open);
            return;
        }

        if (_head is not null && _head.Number > memory.Chain.Head.Number)
        {
            Fetch(memory.Chain.Head.Number + 1, _head.Number);
            return;
        }

        if (_head is not null)
        {
            Arrive(_head);
        }

        if (_secretsAsked.TryPeek(out int asked) && !_follower!.Unread.Contains(asked))
        {
            _secretsAsked.Dequeue();
            SendAsked();
        }

        if (memory.Unhidden.Count > 0)
        {
            int unhidden = memory.Unhidden.Keys.Min();
            Fetch(unhidden, unhidden);
        }
    }

    private void Arrive(TrayLine.Head head)
    {
        var chain = _memory!.Chain;
        ThrowIf(head != chain.Head, $"its head at entry {head.Number} is not that of the ledger that it signed");
        ThrowIf(
            !chain.Checking!.ToHashSet().SetEquals(ListedAsChecking()),
            "its list of members is not that of its ledger"
        );
        _follower!.CheckHand(chain.Board.Cards);
        _head = null;
        driver.Save(Tray!.Id, _memory);
        foreach (int number in _follower.Unread)
        {
            _secretsAsked.Enqueue(number);
            driver.Send(new TrayCommand.SecretRequest(number).ToMove());
        }

        SendAsked();
    }

    // Errors say nothing of what they answer, so a command waits for the requests before it.
    private void SendAsked() => _isAskSent = _secretsAsked.Count == 0 && _me!.SendAsked();

    private void Fetch(int from, int to)
    {
        _fetch = new HistoryFetch(from, to);
        driver.Send(_fetch.Request.ToMove());
    }

    private void TakeHistory(TrayLine line)
    {
        ThrowIf(_fetch is null, "it sends history that nobody asked for");
        if (!_fetch.Take(line))
        {
            return;
        }

        var stillOpen = _held
            .Select(TrayParser.ReadLine)
            .OfType<TrayLine.Open>()
            .Select(open => open.Number)
            .ToHashSet();
        foreach (var (lines, previous) in _fetch.Entries(Tray!))
        {
            if (_head is null)
            {
                _follower!.TakeUnhidden(lines, previous);
            }
            else
            {
                _follower!.TakePast(lines, previous, stillOpen.Contains(lines.Call.Number));
            }
        }

        _fetch = null;
        driver.Save(Tray!.Id, _memory!);
        Proceed();
    }
}

using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;
using static Fairdice.Engine.Tray.Checking.LedgerFaultException;

namespace Fairdice.ClientLib.Tray;

/// <summary>
/// Follows a tray's entries for one member, live or from its history, and tells of each once it is checked.
/// Each method throws <see cref="LedgerFaultException"/>.
/// </summary>
internal sealed class LedgerFollower(
    TrayIdentity tray,
    TrayMemory memory,
    Contributor me,
    KnownFaces faces,
    ITrayDriver driver
)
{
    // More than the server keeps, since this member cannot see which of them the server has dropped.
    private const int MostVeiled = 4 * TrayLimits.HiddenRolls;

    private readonly Dictionary<int, Roll> _open = [];
    private readonly HashSet<int> _skipped = [];
    private EntryLines? _called;
    private TrayLine.Open? _recalled;
    private TrayLine.Hidden? _hidden;
    private int _unhiding;

    /// <summary>The entries that wait for something from the server.</summary>
    public IEnumerable<int> Awaited => _called is null ? _open.Keys : _open.Keys.Append(_called.Call.Number);

    /// <summary>This member's own hidden rolls that are complete, and whose results it has not been sent.</summary>
    public IEnumerable<int> Unread => _open.Where(roll => roll.Value.IsInChain).Select(roll => roll.Key);

    private Chain Chain => memory.Chain;

    /// <summary>The server is about to say afresh how the tray stands.</summary>
    public void Reset()
    {
        _open.Clear();
        _skipped.Clear();
        _called = null;
        _recalled = null;
    }

    public void TakeLive(TrayLine line)
    {
        switch (line)
        {
            case TrayLine.Open open:
                ThrowIf(
                    _called is not null || open.Number > Chain.Head.Number,
                    $"roll {open.Number} cannot be open yet"
                );
                _recalled = open;
                break;
            case TrayLine.Hidden hidden:
                _hidden = hidden;
                break;
            case TrayLine.Once once:
                me.Tagged(once);
                break;
            case TrayLine.Declined declined:
                me.Declined(declined);
                break;
            case TrayLine.Call call:
                TakeCall(call);
                break;
            case TrayLine.Pledged or TrayLine.Signed:
                TakeSigning(line);
                break;
            default:
                TakeEnding(line);
                break;
        }
    }

    /// <summary>Takes an entry that was signed, or a roll that was open, when this member was last listening.</summary>
    /// <param name="lines">From the history.</param>
    /// <param name="previous">The hash that it gives for the entry before.</param>
    /// <param name="isStillOpen">Whether the server has said that live lines will end it.</param>
    public void TakePast(EntryLines lines, string previous, bool isStillOpen)
    {
        var header = CertificateCheck.ReadHeader(tray, lines.ToCertificate(tray, previous));
        if (header.Number > Chain.Head.Number)
        {
            Append(header, lines, isLive: false);
        }
        else if (memory.Open.TryGetValue(header.Number, out string? known))
        {
            ThrowIf(known != header.ToString(), Forked(header));
        }
        else
        {
            Recall(header);
        }

        if (lines.Act.NeedsChance && !isStillOpen)
        {
            var roll = new Roll(header, lines) { IsInChain = !Chain.Open.ContainsKey(header.Number) };
            _open[header.Number] = roll;
            ThrowIf(!Settle(roll), $"roll {header.Number} is neither open nor ended");
        }
    }

    /// <summary>Takes a roll from the history because an entry has unhidden it.</summary>
    public void TakeUnhidden(EntryLines lines, string previous)
    {
        var certificate = lines.ToCertificate(tray, previous);
        var header = CertificateCheck.ReadHeader(tray, certificate);
        bool wasSeen = memory.Veiled.Remove(header.Number, out string? hash);
        ThrowIf(wasSeen && hash != header.ToHead().Hash, Forked(header));

        var entry = CertificateCheck.ReadEntry(header, certificate);
        memory.Unhidden.Remove(header.Number, out string? opener);
        bool isOpened = entry is { WasHidden: true, State: TrayEntryState.Complete or TrayEntryState.Unchecked };
        ThrowIf(
            !isOpened || !Names.Same(opener, header.Name),
            $"entry {header.Number} is not a hidden roll that {opener} has opened"
        );
        var opening = lines.All.Where(line => line is TrayLine.Secret or TrayLine.Total);
        driver.Tell(new TrayEvent.Entered(entry with { HasMySecret = wasSeen && me.HasMySecret(header) }, opening));
    }

    /// <summary>The server no longer has the results of <see cref="Unread"/>.</summary>
    public void GiveUpUnread(int number) => Report(_open[number], _open[number].ToEntry(tray));

    /// <summary>Each of these that this member holds must have come with the face that its VEIL hides.</summary>
    public void CheckHand(IEnumerable<TrayLine.Card> cards)
    {
        var untold = cards.FirstOrDefault(card =>
            card is { Place: CardPlace.Hand, Veil: not null } && me.IsMine(card.Holder) && faces.Of(card) is null
        );
        ThrowIf(
            untold is not null,
            $"it has not told you the card #{untold?.Position} of {untold?.DeckName} that it dealt you"
        );
    }

    private static string Forked(Header header) => $"it has signed two different headers for entry {header.Number}";

    private void TakeCall(TrayLine.Call call)
    {
        int due = _recalled?.Number ?? Chain.Head.Number + 1;
        ThrowIf(_called is not null, $"entry {call.Number} is called before entry {_called?.Call.Number} is signed");
        ThrowIf(call.Number != due, $"entry {call.Number} is called where entry {due} is due");
        _called = new EntryLines(call);
        if (_recalled is null)
        {
            me.Called(call, _hidden?.Number == call.Number ? new Unveiling(_hidden.Salt, _hidden.Text) : null);
        }
    }

    private void TakeSigning(TrayLine line)
    {
        ThrowIf(
            _called?.TryAdd(line) != true,
            $"`{line.ToEvent().Verb} {EntryLines.NumberOf(line)}` comes without its call"
        );
        if (_called is not { Signed: not null } lines)
        {
            return;
        }

        var header = CertificateCheck.ReadHeader(
            tray,
            lines.ToCertificate(tray, _recalled?.Previous ?? Chain.Head.Hash)
        );
        if (_recalled is null)
        {
            Append(header, lines, isLive: true);
        }
        else if (lines.Act.NeedsChance)
        {
            Recall(header);
        }

        _called = null;
        _recalled = null;
        driver.Save(tray.Id, memory);
        if (lines.Act.NeedsChance)
        {
            ThrowIf(!_open.TryAdd(header.Number, new Roll(header, lines)), $"roll {header.Number} is open twice");
            me.Reveal(header);
        }
        else if (header.Pledges.Count > 0)
        {
            _skipped.Add(header.Number);
        }
    }

    private void Recall(Header header)
    {
        if (memory.Open.TryGetValue(header.Number, out string? known))
        {
            ThrowIf(known != header.ToString(), Forked(header));
            ThrowIf(!Chain.Open.ContainsKey(header.Number), $"roll {header.Number} is open again after it has ended");
            return;
        }

        ThrowIf(header.Number == Chain.Head.Number && header.ToHead() != Chain.Head, Forked(header));
        Chain.Adopt(header.Number);
        memory.Open[header.Number] = header.ToString();
    }

    private void Append(Header header, EntryLines lines, bool isLive)
    {
        var change = Chain.Extend(header, tray.Rules)!;
        me.Signed(header);
        if (lines.Act.NeedsChance)
        {
            ThrowIf(memory.Open.Count > TrayLimits.Waiting, "it keeps more rolls open than a tray may have");
            memory.Open[header.Number] = header.ToString();
            return;
        }

        if (lines.Act is Act.Unhide unhide)
        {
            ThrowIf(unhide.Number >= header.Number, $"entry {header.Number} unhides a roll that comes after it");
            memory.Unhidden[unhide.Number] = header.Name;
            _unhiding = isLive ? unhide.Number : 0;
        }

        var signed = CertificateCheck.ReadEntry(header, lines.ToCertificate(tray, header.Previous));
        var uncovered = lines.Act is BlindAct ? me.Decks.Uncover(faces) : [];
        var entry = (change with { Cards = [.. change.Cards.Union(uncovered)] })
            .SeenWith(faces)
            .Onto(signed, lines.Act);
        if (lines.Act is BlindAct { EndsDeck: true } ended)
        {
            faces.Forget(ended.Deck);
        }

        if (isLive && lines.Act is BoardAct.Deal)
        {
            CheckHand(change.Cards);
        }

        if (isLive && lines.Act is BoardAct.Audit audit)
        {
            faces.Forget(audit.Deck);
        }

        var dealtToMe = faces.HandLines(lines.Act is BoardAct.Deal ? change.Cards : uncovered);
        driver.Tell(
            new TrayEvent.Entered(
                lines.Act is Act.Move or BoardAct ? entry with { OpenRolls = [.. Chain.Open.Keys.Order()] } : entry,
                [.. dealtToMe, .. lines.All]
            )
        );
    }

    private void TakeEnding(TrayLine line)
    {
        if (EntryLines.NumberOf(line) is not { } number || _skipped.Contains(number))
        {
            return;
        }

        if (_open.GetValueOrDefault(number) is not { } roll)
        {
            // What opens an old roll is fetched with its header, and checked then.
            bool isUnhiding = number == _unhiding && line is TrayLine.Secret or TrayLine.Total;
            ThrowIf(!isUnhiding, $"`{line.ToEvent().Verb} {number}` comes for a roll that is not open");
            return;
        }

        ThrowIf(!roll.Lines.TryAdd(line), $"`{line.ToEvent().Verb} {number}` comes out of order");
        if (Settle(roll))
        {
            driver.Save(tray.Id, memory);
        }
    }

    /// <summary>
    /// Checks and reports a roll if its lines are all in. False while more are due from everyone's point of view.
    /// </summary>
    private bool Settle(Roll roll)
    {
        var lines = roll.Lines;
        bool staysHidden = lines is { Act: Act.HiddenRoll, HasAllReveals: true, Secret: null };
        bool hasStrangeDice = lines is { Secret: not null, Dice: null };
        bool isShuffled = lines is { Act: BoardAct.Shuffle, HasAllReveals: true };
        if (lines.Void is null && !lines.HasAllTotals && !isShuffled && !staysHidden && !hasStrangeDice)
        {
            return false;
        }

        var entry = roll.ToEntry(tray);
        ThrowIf(
            hasStrangeDice && me.HasMySecret(roll.Header) && me.IsMine(entry.Name),
            $"roll {entry.Number} hides no dice"
        );
        if (!roll.IsInChain)
        {
            Chain.End(entry);
            roll.IsInChain = true;
        }

        ThrowIf(
            entry.State == TrayEntryState.Void && !Chain.Voids.ContainsKey(entry.Number),
            $"roll {entry.Number} is both complete and void"
        );
        if (!staysHidden || !me.IsMine(entry.Name))
        {
            Report(roll, entry);
        }

        return true;
    }

    private void Report(Roll roll, TrayEntry entry)
    {
        _open.Remove(entry.Number);
        memory.Open.Remove(entry.Number);
        if (entry is { WasHidden: true, State: not TrayEntryState.Void })
        {
            memory.Veiled[entry.Number] = roll.Header.ToHead().Hash;
            if (memory.Veiled.Count > MostVeiled)
            {
                memory.Veiled.Remove(memory.Veiled.Keys.Min());
            }
        }

        driver.Tell(new TrayEvent.Entered(entry with { HasMySecret = me.HasMySecret(roll.Header) }, roll.Lines.All));
        me.Ended(entry);
    }

    private sealed record Roll(Header Header, EntryLines Lines)
    {
        /// <summary>Whether the chain has taken its end.</summary>
        public bool IsInChain { get; set; }

        public TrayEntry ToEntry(TrayIdentity tray) =>
            CertificateCheck.ReadEntry(Header, Lines.ToCertificate(tray, Header.Previous));
    }
}

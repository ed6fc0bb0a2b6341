using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using static Fairdice.Engine.Tray.Checking.LedgerFaultException;

namespace Fairdice.Engine.Tray.Checking;

/// <summary>One certificate, once it is checked. The entry is null where a fault leaves nothing to show.</summary>
internal sealed record CheckedLine(Header? Header, TrayEntry? Entry, IReadOnlyList<string> Faults);

/// <summary>Checks a ledger, or any part of one, a certificate at a time. It keeps next to nothing of them.</summary>
/// <param name="serverKey">The key that must have signed it. Without one, any signer passes.</param>
internal sealed class LedgerCheck(string? serverKey = null)
{
    private readonly Dictionary<int, string> _openedBy = [];
    private Chain? _chain;

    /// <summary>Null until a certificate has named a tray.</summary>
    public TrayIdentity? Tray { get; private set; }

    public int? First { get; private set; }

    public Protocol.Tray.TrayLine.Head? Head => _chain?.Head;

    public bool IsClosed => _chain?.IsClosed == true;

    /// <summary>The decks that no audit has proved so far.</summary>
    public IEnumerable<string> OpenDecks => _chain?.Board.Decks.Select(deck => deck.Name) ?? [];

    public CheckedLine Add(Certificate certificate)
    {
        Header? header = null;
        TrayEntry? entry = null;
        BoardChange? change = null;
        var faults = new List<string>();
        Try(() => header = CertificateCheck.ReadHeader(Identify(certificate), certificate));
        if (header is null)
        {
            return new CheckedLine(null, null, faults);
        }

        First ??= header.Number;
        Try(() => entry = CertificateCheck.ReadEntry(header, certificate));
        if (!Try(() => change = Link(header)))
        {
            // So that one fault is named once, and not again for each entry after it.
            _chain = Chain.From(header.ToHead(), checking: null);
        }
        else if (entry is not null)
        {
            Try(() => Settle(header, entry));
        }

        return new CheckedLine(header, entry is null ? null : WithChange(entry, change), faults);

        bool Try(Action check)
        {
            try
            {
                check();
                return true;
            }
            catch (LedgerFaultException fault)
            {
                faults.Add(fault.Message);
                return false;
            }
        }
    }

    private static TrayEntry WithChange(TrayEntry entry, BoardChange? change)
    {
        var act = Act.Read(entry.Text);
        if (change is not null)
        {
            return change.SeenWith(faces: null).Onto(entry, act);
        }

        return act is BoardAct { NeedsChance: false } ? entry with { State = TrayEntryState.Unchecked } : entry;
    }

    private TrayIdentity Identify(Certificate certificate)
    {
        ThrowIf(
            serverKey is not null && !Hex.Same(serverKey, certificate.Key),
            $"it names the key {WireText.Excerpt(certificate.Key, 64)}, not the pinned one"
        );
        if (Tray is null)
        {
            var named = TrayIdentity.Read(certificate.Key, certificate.Terms, certificate.Seed);
            Tray = named.Value ?? throw new LedgerFaultException(named.Refusal!.Text);
        }

        ThrowIf(
            certificate.Seed != Tray.Seed || certificate.Terms != Tray.Terms.ToString() || certificate.Key != Tray.Key,
            "a certificate has another seed, other terms or another key than the first"
        );
        return Tray;
    }

    private BoardChange? Link(Header header)
    {
        _chain ??= Chain.Before(header);
        int due = _chain.Head.Number + 1;
        ThrowIf(header.Number == due + 1, $"there is a gap: entry {due} is missing");
        ThrowIf(header.Number > due, $"there is a gap: entries {due} to {header.Number - 1} are missing");
        return _chain.Extend(header, Tray!.Rules);
    }

    private void Settle(Header header, TrayEntry entry)
    {
        var act = Act.Read(header.Text);
        if (act.NeedsChance && entry.State != TrayEntryState.Open)
        {
            _chain!.End(entry);
        }

        if (entry is { WasHidden: true, State: TrayEntryState.Complete })
        {
            _openedBy[entry.Number] = entry.Name;
        }

        if (act is Act.Unhide unhide && unhide.Number > _chain!.Since)
        {
            ThrowIf(
                !_openedBy.Remove(unhide.Number, out string? roller) || !Names.Same(roller, header.Name),
                $"entry {header.Number} unhides {unhide.Number}, which is not an opened hidden roll of {header.Name}"
            );
        }
    }
}

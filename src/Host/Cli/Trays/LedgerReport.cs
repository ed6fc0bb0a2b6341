using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Trays;

/// <summary>
/// Checks a certificate or a ledger for <c>fairdice verify</c>, and says what it holds and what that proves.
/// </summary>
internal sealed class LedgerReport(TextWriter output, string? serverKey, string? myDigest, bool tellsAll)
{
    // A long ledger is told by its start and its end, unless --all is given.
    private const int EntriesAtEachEnd = 100;
    private const int MostNamed = 50;

    private readonly LedgerCheck _check = new(serverKey);
    private readonly Queue<TrayEntry> _last = new();
    private readonly Dictionary<TrayEntryState, Tally> _states = [];
    private readonly Tally _faults = new();
    private readonly Tally _spoiledDecks = new();
    private int _entries;
    private int _rolls;
    private int _rollsOfServerAlone;
    private bool _holdsMyDigest;

    public TrayIdentity? Tray => _check.Tray;

    private bool IsAllChecked =>
        _spoiledDecks.Count == 0 && !_states.ContainsKey(TrayEntryState.Unchecked) && !_check.OpenDecks.Any();

    public CheckedLine Add(Certificate certificate)
    {
        var line = _check.Add(certificate);
        foreach (string fault in line.Faults)
        {
            _faults.Add(fault);
        }

        _holdsMyDigest |= line.Header?.Pledges.Skip(1).Any(pledge => Hex.Same(pledge.Digest, myDigest)) == true;
        if (line.Entry is { } entry)
        {
            Count(entry);
            Tell(entry);
        }

        return line;
    }

    /// <summary>True if everything is checked and holds, on a real server.</summary>
    public bool Conclude()
    {
        int leftOut = _entries - EntriesAtEachEnd - _last.Count;
        if (leftOut > 0 && !tellsAll)
        {
            output.WriteLine($"... {leftOut} more entries; --all shows them ...");
        }

        foreach (var entry in _last)
        {
            output.WriteLine(entry);
        }

        if (myDigest is not null && !_holdsMyDigest)
        {
            _faults.Add("no roll holds your digest, so that secret had no part in any");
        }

        output.WriteLine();
        foreach (string line in Findings().Concat(Verdict()))
        {
            output.WriteLine(line);
        }

        return _faults.Count == 0 && IsAllChecked && Tray is { IsInsecure: false };
    }

    private void Count(TrayEntry entry)
    {
        _entries++;
        _states.TryAdd(entry.State, new Tally());
        _states[entry.State].Add($"{entry.Number}");
        if (Act.Read(entry.Text) is BlindAct { EndsDeck: true, Outcome: not "audited" } ending)
        {
            _spoiledDecks.Add(
                $"Entry {entry.Number} ends the blind deck {ending.Deck}. {BlindWords.Outcome(ending, name => name).Single()}"
            );
        }

        if (entry.Results.Count > 0 || entry.Mix is not null)
        {
            _rolls++;
            _rollsOfServerAlone += entry.Contributors.Count == 1 ? 1 : 0;
        }
    }

    private void Tell(TrayEntry entry)
    {
        if (tellsAll || _entries <= EntriesAtEachEnd)
        {
            output.WriteLine(entry);
            return;
        }

        _last.Enqueue(entry);
        if (_last.Count > EntriesAtEachEnd)
        {
            _last.Dequeue();
        }
    }

    private IEnumerable<string> Findings()
    {
        if (Tray is null || _check.Head is not { } head)
        {
            yield break;
        }

        string span = _check.First == head.Number ? $"Entry {head.Number}" : $"Entries {_check.First} to {head.Number}";
        yield return $"{span} of the tray {Tray.Game}, whose ID is {Tray.Id}; {Tray.Terms}";
        yield return $"Signed by {Tray.Key}{(serverKey is null ? "; --key would check that this is your server's" : ", the pinned key")}.";
        yield return $"The last hash is {head.Hash}. {(_check.IsClosed ? "The tray closed there." : "The ledger may go on.")}";

        (TrayEntryState, string)[] headings =
        [
            (TrayEntryState.Void, "Void"),
            (TrayEntryState.Open, "Still open"),
            (TrayEntryState.Hidden, "Still hidden"),
            (TrayEntryState.Unchecked, "Not checked, being of an unknown kind or resting on entries that are not here"),
        ];
        foreach (var (state, heading) in headings)
        {
            if (_states.GetValueOrDefault(state) is { } entries)
            {
                yield return $"{heading}: {string.Join(", ", entries.Named())}.";
            }
        }

        foreach (string ending in _spoiledDecks.Named())
        {
            yield return ending;
        }

        if (_check.OpenDecks.Any())
        {
            yield return $"Decks with no audit here, whose cards are therefore not proved: {string.Join(", ", _check.OpenDecks)}.";
        }
    }

    private List<string> Verdict()
    {
        if (_faults.Count > 0)
        {
            return [.. _faults.Named().Select(fault => $"FAULT: {WireText.Clean(fault)}."), "This is NOT sound."];
        }

        if (Tray?.IsInsecure != false)
        {
            return ["This is sound, but from a test server whose secrets anyone can work out. Nothing here is fair."];
        }

        List<string> lines = [IsAllChecked ? "This is sound." : "The rest is sound."];
        if (_rolls > _rollsOfServerAlone)
        {
            lines.Add("Nobody could choose a roll's result, if any one of those whose secrets made it was honest.");
        }

        if (_rollsOfServerAlone > 0)
        {
            lines.Add(
                $"Rolls made from the server's secret alone, for which you have to trust it: {_rollsOfServerAlone} of {_rolls}."
            );
        }

        return lines;
    }

    private sealed class Tally
    {
        private readonly List<string> _first = [];

        public int Count { get; private set; }

        public void Add(string item)
        {
            if (++Count <= MostNamed)
            {
                _first.Add(item);
            }
        }

        public IEnumerable<string> Named() =>
            Count > MostNamed ? _first.Append($"and {Count - MostNamed} more") : _first;
    }
}

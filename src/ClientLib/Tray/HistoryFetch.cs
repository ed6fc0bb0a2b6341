using Fairdice.Engine.Tray;
using Fairdice.Protocol.Tray;
using static Fairdice.Engine.Tray.Checking.LedgerFaultException;

namespace Fairdice.ClientLib.Tray;

/// <summary>One <c>history request</c>, and its answer as it comes in.</summary>
internal sealed class HistoryFetch(int from, int to)
{
    private readonly List<EntryLines> _entries = [];
    private string? _previous;

    public TrayCommand.HistoryRequest Request { get; } = new(from, to);

    /// <summary>True once the answer is whole.</summary>
    public bool Take(TrayLine line)
    {
        bool fits = line switch
        {
            TrayLine.HistoryBegin begin => _previous is null && begin.From == from,
            TrayLine.Past { Line: TrayLine.Call call } => _previous is not null && IsNext(call.Number),
            TrayLine.Past past => _entries is [.., var last] && (last.TryAdd(past.Line) || last.Act is Act.Unknown),
            TrayLine.HistoryEnd end => _entries is [.., { Signed: not null } last] && last.Call.Number == end.Last,
            _ => false,
        };
        ThrowIf(!fits, $"its history from entry {from} is not in order");
        _previous ??= (line as TrayLine.HistoryBegin)?.Previous;
        if (line is TrayLine.Past { Line: TrayLine.Call called })
        {
            _entries.Add(new EntryLines(called));
        }

        return line is TrayLine.HistoryEnd;
    }

    /// <summary>Each entry, with the hash that the answer gives for the one before it.</summary>
    public IEnumerable<(EntryLines Lines, string Previous)> Entries(TrayIdentity tray)
    {
        string previous = _previous!;
        foreach (var lines in _entries)
        {
            yield return (lines, previous);
            previous = Formulas.Hash(lines.ToCertificate(tray, previous).Header);
        }
    }

    private bool IsNext(int number) =>
        number == from + _entries.Count
        && number <= to
        && _entries.Count < TrayLimits.HistoryPage
        && _entries is [] or [.., { Signed: not null }];
}

using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.ClientLib.Testing;

/// <summary>Stands in for the store that holds the ledgers of trays.</summary>
internal sealed class MemoryLedgers
{
    private readonly Dictionary<(string Id, long Number), string> _entries = [];

    public void TakeFrom(Table table)
    {
        foreach (var entry in table.Ledger.Take())
        {
            _entries[(table.Id, entry.Number)] = entry.Text;
        }
    }

    /// <summary>Null unless the command asks a tray for its history.</summary>
    public List<TableEvent>? Answer(Table table, TableCommand command)
    {
        var read = table.IsCheckpointed && command is Move move ? TrayParser.ReadCommand(move) : null;
        if (read?.Value is not TrayCommand.HistoryRequest request)
        {
            return null;
        }

        var found = Enumerable
            .Range(0, LedgerHistory.SizeOf(request))
            .Select(offset => _entries.GetValueOrDefault((table.Id, (long)request.From + offset)));
        return LedgerHistory.Answer(request, found.OfType<string>());
    }
}

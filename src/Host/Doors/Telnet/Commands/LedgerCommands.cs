using System.Data.Common;
using Fairdice.Engine.Tray;
using Fairdice.Host.Doors.Telnet.Visiting;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>What is on record: a tray's old entries, and where a receipt or an entry's proof is.</summary>
internal sealed class LedgerCommands(Visitor visitor, IStore store, ReceiptDirections directions)
{
    private const int PageSize = 8;

    public async Task<Refusal?> HistoryAsync(string typed)
    {
        if (visitor.Latest?.Teller is not { Ledger: { } ledger } teller)
        {
            return Refusal.OutOfOrder("only a tray keeps a history; `look` shows how a game stands");
        }

        if (ReadEntry(typed, ledger.Entries, orElse: Math.Max(1, ledger.Entries - PageSize + 1)) is not { } from)
        {
            return NoSuchEntry(ledger.Entries);
        }

        try
        {
            var entries = await Task.Run(() => store.ReadLedger(ledger.Id, from, PageSize));
            var lines = LedgerHistory.Answer(new TrayCommand.HistoryRequest(from), entries.Select(entry => entry.Text));
            visitor.Display.Show(lines.SelectMany(teller.Tell));
            return null;
        }
        catch (DbException)
        {
            return Journal.Unavailable;
        }
    }

    public Refusal? Receipt(string typed)
    {
        var teller = visitor.Latest?.Teller;
        if (teller?.ReceiptId is { } id && typed.Length == 0)
        {
            visitor.Display.Show(directions.For("The receipt", $"receipts/{id}"));
            return null;
        }

        if (teller?.Ledger is not { } ledger)
        {
            return Refusal.OutOfOrder("a game has a receipt once it is over, and `receipt` alone tells of it");
        }

        if (ReadEntry(typed, ledger.Entries, orElse: ledger.Entries) is not { } number)
        {
            return NoSuchEntry(ledger.Entries);
        }

        visitor.Display.Show(directions.For($"The proof of #{number}", $"ledgers/{ledger.Id}/{number}"));
        return null;
    }

    private static int? ReadEntry(string typed, int entries, int orElse) =>
        typed.Length == 0 ? orElse : Decimals.Read(typed.TrimStart('#'), 1, entries);

    private static Refusal NoSuchEntry(int entries) => Refusal.Syntax($"the entries here are 1 to {entries}");
}

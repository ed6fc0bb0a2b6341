using Fairdice.Engine;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tray;

/// <summary>Holds the end of a tray, and its receipt, against the ledger that a member has checked.</summary>
internal sealed class TrayEnding(TrayChecker checker, TableEvent.Finish finish)
{
    private const int MostReceiptBytes = 64 * 1024;

    private readonly List<byte> _receipt = [];

    /// <summary>Why the operator ended the tray. Null if it closed in order.</summary>
    public string? Reason => finish.Verdict == Verdict.Fair ? null : finish.Reason ?? "no reason was given";

    public byte[] ReceiptFile => [.. _receipt];

    public TableCommand Request()
    {
        bool isInOrder = checker.Chain is { } chain && chain.IsClosed == (finish.Verdict == Verdict.Fair);
        _receipt.Clear();
        return isInOrder
            ? new TableCommand.ReceiptRequest(checker.Tray!.Id)
            : throw checker.Accuse("its verdict does not fit the ledger's last entry");
    }

    /// <summary>True once the receipt is whole and checked.</summary>
    public bool Take(TableEvent line)
    {
        try
        {
            if (line is TableEvent.ReceiptPart part && _receipt.Count < MostReceiptBytes)
            {
                _receipt.AddRange(Convert.FromBase64String(part.Base64));
            }
            else if (line is TableEvent.ReceiptEnd)
            {
                Check(ReceiptVerifier.Verify([.. _receipt], checker.Tray!.Key));
                return true;
            }

            return false;
        }
        catch (FormatException unreadable)
        {
            throw checker.Accuse($"its receipt is unreadable: {unreadable.Message.TrimEnd('.')}");
        }
    }

    private void Check(ReceiptReport report)
    {
        if (report.Checks.FirstOrDefault(check => !check.Passed) is { } failed)
        {
            throw checker.Accuse($"its receipt is unsound: {failed.Text}");
        }

        var (receipt, head) = (report.Receipt, checker.Chain!.Head);
        if (
            receipt.Seed != checker.Tray!.Seed
            || receipt.Verdict != finish.Verdict
            || TrayReceipt.ReadEnd(receipt) != (head.Number, head.Hash)
        )
        {
            throw checker.Accuse("its receipt is not that of the ledger that it signed");
        }
    }
}

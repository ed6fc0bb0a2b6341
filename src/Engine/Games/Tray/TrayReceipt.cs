using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>A tray's receipt holds no game, only where its ledger ends.</summary>
internal static class TrayReceipt
{
    public static bool IsOfTray(Receipt receipt) => Terms.Read(receipt.Terms) is { } terms && TrayTerms.AreIn(terms);

    public static string WriteEnd(int number, string hash) => $"{number} {hash}";

    public static (int Number, string Hash)? ReadEnd(Receipt receipt) =>
        receipt.Result?.Split(' ') is [var k, var hash] && Decimals.Read(k) is { } number && Hex.IsHex(hash, 64)
            ? (number, hash)
            : null;

    public static string? FindFault(Receipt receipt)
    {
        bool holdsGame =
            receipt.Seats.Count > 1 || (receipt.Outcome ?? (object?)receipt.Draws ?? receipt.Moves) is not null;
        if (holdsGame || receipt.Verdict == Verdict.Fraud)
        {
            return "a tray's receipt has no players, draws, moves or outcome, and accuses nobody";
        }

        return ReadEnd(receipt) is null ? "its result is not the number and the hash of a last entry" : null;
    }

    public static string Describe(Receipt receipt) =>
        $"the ledger ends at entry {ReadEnd(receipt)?.Number}, whose hash is {ReadEnd(receipt)?.Hash}";
}

using System.Numerics;
using Fairdice.Engine;
using Fairdice.Protocol;

namespace Fairdice.ClientLib;

/// <summary>How a table ended, after the library has checked it.</summary>
public sealed class TableResult
{
    internal TableResult(Verdict? verdict, string? reason, ReceiptReport? report, byte[]? file) =>
        (Verdict, Reason, Report, ReceiptFile) = (verdict, reason, report, file);

    /// <summary>The verdict. Null if this player left, or was let go, while the table went on.</summary>
    public Verdict? Verdict { get; }

    /// <summary>Who stopped the table and why, unless it was fair.</summary>
    public string? Reason { get; }

    /// <summary>A dice table's outcome, from 0 to one less than its sides.</summary>
    public BigInteger? Outcome => Receipt?.Outcome is { } hex ? Hex.ToNumber(hex) : null;

    /// <summary>The receipt. Null where <see cref="Verdict"/> is.</summary>
    public Receipt? Receipt => Report?.Receipt;

    /// <summary>What the verifier found in the receipt.</summary>
    public ReceiptReport? Report { get; }

    /// <summary>The receipt's JSON as the server signed it, for saving.</summary>
    public ReadOnlyMemory<byte> ReceiptFile { get; }
}

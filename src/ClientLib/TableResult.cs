using System.Numerics;
using Fairdice.Engine;
using Fairdice.Protocol;

namespace Fairdice.ClientLib;

/// <summary>How a table ended, after the library has checked it.</summary>
public sealed class TableResult
{
    private readonly bool _hadSeat;

    internal TableResult(ReceiptReport? report, byte[]? file, bool hadSeat)
    {
        Report = report;
        ReceiptFile = file;
        _hadSeat = hadSeat;
    }

    /// <summary>The verdict. Null if this player left, or was let go, while the table went on.</summary>
    public Verdict? Verdict => Receipt?.Verdict;

    /// <summary>Who stopped the table and why, unless it was fair.</summary>
    public string? Reason => Receipt?.Reason;

    /// <summary>
    /// Whether the game was fair and this client's own secret was in every draw, so that nobody could choose a result.
    /// A host or a spectator never has that assurance.
    /// </summary>
    public bool IsProved => _hadSeat && Verdict == Protocol.Verdict.Fair;

    /// <summary>A dice table's outcome, from 0 to one less than its sides.</summary>
    public BigInteger? Outcome => Receipt?.Outcome is { } hex ? Hex.ToNumber(hex) : null;

    /// <summary>The receipt. Null where <see cref="Verdict"/> is.</summary>
    public Receipt? Receipt => Report?.Receipt;

    /// <summary>What the verifier found in the receipt.</summary>
    public ReceiptReport? Report { get; }

    /// <summary>The receipt's JSON as the server signed it, for saving.</summary>
    public ReadOnlyMemory<byte> ReceiptFile { get; }

    internal static TableResult Unfinished { get; } = new(report: null, file: null, hadSeat: false);
}

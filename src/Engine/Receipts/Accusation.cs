using Fairdice.Protocol;

namespace Fairdice.Engine;

/// <summary>What a receipt with the verdict <c>fraud</c> says: that one player's secret failed its digest.</summary>
internal static class Accusation
{
    public const string NoProof =
        "the verdict is fraud, but the receipt does not show just one secret, a player's, that fails its digest";

    /// <summary>The seat whose secret is shown, where the verdict is fraud.</summary>
    public static ReceiptSeat? AccusedIn(Receipt receipt)
    {
        if (receipt.Verdict != Verdict.Fraud)
        {
            return null;
        }

        return receipt.Draws is [.., { Shares: [var share] }]
            ? receipt.Seats.ElementAtOrDefault(share.Seat)
            : receipt.Seats.FirstOrDefault(seat => seat.Usertext is not null);
    }

    /// <summary>People read the reason, so it must name the player whose secret is shown.</summary>
    public static string? FindFault(Receipt receipt)
    {
        if (AccusedIn(receipt) is not { } accused)
        {
            return null;
        }

        string charge = $"{accused.Name} (seat {accused.Seat}) revealed a usertext that does not match its digest";
        return receipt.Reason!.StartsWith(charge, StringComparison.Ordinal)
            ? null
            : $"the secret shown is {accused.Name}'s, but the reason does not accuse that player";
    }
}

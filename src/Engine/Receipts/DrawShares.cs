using Fairdice.Engine.Fairness;

namespace Fairdice.Engine;

/// <summary>Holds the draws of a receipt against the digests before them.</summary>
internal static class DrawShares
{
    /// <summary>Takes every share of a draw, and says what is wrong with them.</summary>
    public static string? Advance(this DigestChain chain, ReceiptDraw draw)
    {
        if (!draw.Shares.Select(share => share.Seat).SequenceEqual(chain.Seats))
        {
            return $"draw {draw.Number} does not hold exactly one share for the server and for each committed seat";
        }

        return draw
            .Shares.Select(share => chain.Advance(draw.Number, share.Seat, share.Usertext, share.Next))
            .FirstOrDefault(fault => fault is not null);
    }
}

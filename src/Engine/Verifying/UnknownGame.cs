using Fairdice.Engine.Fairness;

namespace Fairdice.Engine.Verifying;

/// <summary>What can be checked of a game without its rules: that each draw's secrets match their digests.</summary>
internal static class UnknownGame
{
    public static string? FindSecretFault(Receipt receipt, HashKind hash)
    {
        var chain = new DigestChain(hash, receipt.Seed, [.. receipt.Seats.Select(seat => seat.Digest)]);
        var completed = (receipt.Draws ?? []).Where(draw => !draw.Owed);
        foreach (var (index, draw) in completed.Index())
        {
            if (draw.Number != index + 1)
            {
                return $"draw {index + 1} is missing";
            }

            if (!draw.Shares.Select(share => share.Seat).SequenceEqual(chain.Seats))
            {
                return $"draw {draw.Number} does not hold exactly one share for the server and for each committed seat";
            }

            foreach (var (seat, usertext, next) in draw.Shares)
            {
                if (chain.Advance(draw.Number, seat, usertext, next) is { } fault)
                {
                    return fault;
                }
            }
        }

        return null;
    }
}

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

            if (chain.Advance(draw) is { } fault)
            {
                return fault;
            }
        }

        return null;
    }
}

using Fairdice.Engine.Take5;
using Fairdice.Protocol;

namespace Fairdice.Engine.Verifying;

/// <summary>What the verifier says of a game that has passed.</summary>
internal static class Findings
{
    public static string OfRoll(Receipt receipt)
    {
        if (receipt.Outcome is not null)
        {
            return $"every secret matches its digest, and together they give {receipt.Outcome} (hex, counting from 0)";
        }

        return receipt.Verdict == Verdict.Fraud
            ? "the secret shown does not match its digest, as the verdict says"
            : "the table ended before it had an outcome";
    }

    public static string OfGame(Receipt receipt)
    {
        if (receipt is not { Draws: { } draws, Moves: { } moves })
        {
            return "the table ended before its game began";
        }

        int byHouse = moves.Count(move => move.House);
        string chance = Take5Terms.AreBlind(Terms.Parse(receipt.Terms))
            ? "the passes of every holder who opened its secret"
            : Count(draws.Count(draw => !draw.Owed), "draw");
        return $"{chance} and {Count(moves.Count, "move")} replay exactly"
            + (byHouse > 0 ? $" (the house made {byHouse} for late or absent players)" : "")
            + (receipt.Result is null ? "" : $", to the result: {receipt.Result}");
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}

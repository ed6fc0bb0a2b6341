using System.Numerics;
using Fairdice.Protocol;

namespace Fairdice.Engine.Fairness;

/// <summary>A dice table's formula: the sum of the usertexts, modulo the number of sides.</summary>
internal static class DiceOutcome
{
    // 50 digits more than the largest modulo, so the bias of the remainder is below 2^-200.
    public const int UsertextDigits = 250;

    public static string Of(IEnumerable<string> usertexts, string modulo) =>
        Hex.FromNumber(
            usertexts.Aggregate(BigInteger.Zero, (sum, usertext) => sum + Hex.ToNumber(usertext)) % Hex.ToNumber(modulo)
        );
}

using System.Numerics;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using Org.BouncyCastle.Math.EC.Rfc7748;

namespace Fairdice.Engine.Blind;

/// <summary>Curve25519 as X25519 has it. Points and keys are 32 bytes, lowest first, in upper-case hex.</summary>
internal static class Curve
{
    private const int Bytes = 32;
    private const int Cofactor = 8;

    // The curve is v^2 = u^3 + A u^2 + u.
    private const int A = 486662;

    private static readonly BigInteger Prime = (BigInteger.One << 255) - 19;
    private static readonly BigInteger Order =
        (BigInteger.One << 252) + Hex.ToNumber("14DEF9DEA2F79CD65812631A5CF5D3ED");

    // X25519 makes every key 8 times a number from here up to twice this.
    private static readonly BigInteger LeastEighth = BigInteger.One << 251;
    private static readonly BigInteger Eighth = Invert(Cofactor);
    private static readonly string ZeroKey = new('0', 2 * Bytes);

    // Every key turns these into the same point.
    private static readonly string[] LowOrder =
    [
        "0000000000000000000000000000000000000000000000000000000000000000",
        "0100000000000000000000000000000000000000000000000000000000000000",
        "E0EB7A7C3B41B8AE1656E3FAF19FC46ADA098DEB9C32B1FD866205165F49B800",
        "5F9C95BCA3508C24B1D0B1559C83EF5B04445CC4581C8E86D8224EDDD09F1157",
    ];

    public static string Multiply(string key, string point)
    {
        byte[] product = new byte[Bytes];
        X25519.ScalarMult(Convert.FromHexString(key), 0, Convert.FromHexString(point), 0, product, 0);
        return Convert.ToHexString(product);
    }

    /// <summary>Whether this is a point of the curve, rather than of its twist, and not of low order.</summary>
    public static bool IsSound(string point)
    {
        byte[] bytes = Convert.FromHexString(point);
        return new BigInteger(bytes, isUnsigned: true) < Prime && !LowOrder.Contains(point) && IsOnCurve(bytes);
    }

    /// <summary>A point of prime order whose relation to any other nobody knows.</summary>
    public static string PointFor(string text)
    {
        for (int attempt = 0; ; attempt++)
        {
            byte[] bytes = Sha256Text.Hash($"{text} {attempt}");
            bytes[^1] &= 0x7F;
            string point = Convert.ToHexString(bytes);
            if (IsSound(point))
            {
                // Any key clears the cofactor.
                return Multiply(ZeroKey, point);
            }
        }
    }

    /// <summary>The factor by which keys multiply a point, one after another.</summary>
    public static BigInteger FactorOf(params IEnumerable<string> keys) =>
        keys.Aggregate(BigInteger.One, (product, key) => product * Clamped(key) % Order);

    public static BigInteger Invert(BigInteger factor) => BigInteger.ModPow(factor, Order - 2, Order);

    /// <summary>
    /// The key that multiplies by this factor or by its negative, which gives the same u. One factor in 2^125 has none.
    /// </summary>
    public static string? KeyFor(BigInteger factor)
    {
        var eighth = factor * Eighth % Order;
        eighth = BigInteger.Max(eighth, Order - eighth);
        return eighth < 2 * LeastEighth ? Convert.ToHexString((eighth * Cofactor).ToByteArray(isUnsigned: true)) : null;
    }

    private static BigInteger Clamped(string key)
    {
        var eighth = new BigInteger(Convert.FromHexString(key), isUnsigned: true) / Cofactor;
        return ((eighth % LeastEighth) + LeastEighth) * Cofactor;
    }

    private static bool IsOnCurve(byte[] point)
    {
        int[] u = X25519Field.Create();
        X25519Field.Decode255(point, u);

        int[] square = X25519Field.Create();
        square[0] = A;
        X25519Field.Add(square, u, square);
        X25519Field.Mul(square, u, square);
        X25519Field.AddOne(square);
        X25519Field.Mul(square, u, square);

        int[] one = X25519Field.Create();
        X25519Field.One(one);
        return X25519Field.SqrtRatioVar(square, one, X25519Field.Create());
    }
}

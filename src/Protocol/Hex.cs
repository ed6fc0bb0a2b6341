using System.Buffers;
using System.Globalization;
using System.Numerics;

namespace Fairdice.Protocol;

/// <summary>Unsigned hexadecimal, as the wire writes it.</summary>
internal static class Hex
{
    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789abcdefABCDEF");

    public static bool IsHex(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExcept(Digits);

    public static bool IsHex(ReadOnlySpan<char> text, int digits) => text.Length == digits && IsHex(text);

    public static bool Same(string? left, string? right) =>
        string.Equals(left, right, StringComparison.OrdinalIgnoreCase);

    // BigInteger reads a leading 8-F as a sign, hence the zero.
    public static BigInteger ToNumber(string hex) =>
        BigInteger.Parse("0" + hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    public static string FromNumber(BigInteger number) =>
        number.IsZero ? "0" : number.ToString("X", CultureInfo.InvariantCulture).TrimStart('0');
}

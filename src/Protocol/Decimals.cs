using System.Globalization;

namespace Fairdice.Protocol;

/// <summary>Decimal integers that read and print the same in every culture.</summary>
internal static class Decimals
{
    public static string Write(long number) => number.ToString(CultureInfo.InvariantCulture);

    public static string Join(IEnumerable<int> numbers, char separator = ' ') =>
        string.Join(separator, numbers.Select(number => Write(number)));

    /// <summary>Reads plain digits, or gives null if they are anything else or out of range.</summary>
    public static int? Read(ReadOnlySpan<char> text, int least = 0, int most = int.MaxValue)
    {
        bool isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber && number >= least && number <= most ? number : null;
    }
}

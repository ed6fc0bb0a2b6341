using System.Text;

namespace Fairdice.Host.Terminals.Naming;

/// <summary>
/// RFC 3492 for the Basic Multilingual Plane, with the case flags of its appendix A, which <c>IdnMapping</c> drops.
/// Two spellings that differ only in case have encodings that differ only in case.
/// </summary>
internal static class Punycode
{
    private const string Digits = "abcdefghijklmnopqrstuvwxyz0123456789";
    private const int Base = 36;
    private const int LeastThreshold = 1;
    private const int MostThreshold = 26;
    private const int Skew = 38;
    private const int Damp = 700;
    private const int FirstBias = 72;
    private const int FirstCode = 128;

    public static string Encode(string text)
    {
        string lower = text.ToLowerInvariant();
        var encoded = new StringBuilder(string.Concat(text.Where(char.IsAscii)));
        int basic = encoded.Length;
        encoded.Append(basic > 0 ? "-" : "");
        int placed = basic;
        int previous = FirstCode;
        int bias = FirstBias;
        int delta = 0;
        foreach (char code in lower.Where(letter => !char.IsAscii(letter)).Distinct().Order())
        {
            delta += (code - previous) * (placed + 1);
            for (int index = 0; index < lower.Length; index++)
            {
                delta += lower[index] < code ? 1 : 0;
                if (lower[index] == code)
                {
                    WriteNumber(encoded, delta, bias, isUpper: text[index] != code);
                    bias = Adapt(delta, placed + 1, isFirst: placed == basic);
                    delta = 0;
                    placed++;
                }
            }

            delta++;
            previous = code + 1;
        }

        return encoded.ToString();
    }

    /// <summary>Null if the text is not an encoding.</summary>
    public static string? Decode(string encoded)
    {
        int dash = encoded.LastIndexOf('-');
        var text = new StringBuilder(encoded[..Math.Max(0, dash)]);
        int code = FirstCode;
        int bias = FirstBias;
        int place = 0;
        for (int read = dash + 1; read < encoded.Length; place++)
        {
            bool isFirst = read == dash + 1;
            if (ReadNumber(encoded, ref read, bias) is not { } delta)
            {
                return null;
            }

            bias = Adapt(delta, text.Length + 1, isFirst);
            code += (place + delta) / (text.Length + 1);
            place = (place + delta) % (text.Length + 1);
            if (code > char.MaxValue)
            {
                return null;
            }

            text.Insert(place, char.IsUpper(encoded[read - 1]) ? char.ToUpperInvariant((char)code) : (char)code);
        }

        return text.ToString();
    }

    private static int Threshold(int level, int bias) => Math.Clamp(level - bias, LeastThreshold, MostThreshold);

    private static void WriteNumber(StringBuilder encoded, int number, int bias, bool isUpper)
    {
        for (int level = Base; number >= Threshold(level, bias); level += Base)
        {
            int threshold = Threshold(level, bias);
            encoded.Append(Digits[threshold + ((number - threshold) % (Base - threshold))]);
            number = (number - threshold) / (Base - threshold);
        }

        encoded.Append(isUpper ? char.ToUpperInvariant(Digits[number]) : Digits[number]);
    }

    private static int? ReadNumber(string encoded, ref int read, int bias)
    {
        // Far beyond any delta of a short text, and far below an overflow.
        const int LargestWeight = 10_000_000;
        int number = 0;
        int weight = 1;
        for (int level = Base; read < encoded.Length && weight <= LargestWeight; level += Base)
        {
            int digit = Digits.IndexOf(encoded[read++], StringComparison.OrdinalIgnoreCase);
            if (digit < 0)
            {
                return null;
            }

            number += digit * weight;
            if (digit < Threshold(level, bias))
            {
                return number;
            }

            weight *= Base - Threshold(level, bias);
        }

        return null;
    }

    private static int Adapt(int delta, int length, bool isFirst)
    {
        delta /= isFirst ? Damp : 2;
        delta += delta / length;
        int level = 0;
        for (; delta > (Base - LeastThreshold) * MostThreshold / 2; level += Base)
        {
            delta /= Base - LeastThreshold;
        }

        return level + ((Base - LeastThreshold + 1) * delta / (delta + Skew));
    }
}

using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Fairdice.Protocol;

namespace Fairdice.Engine.Receipts;

/// <summary>The RFC 8785 form of JSON whose numbers are all integers.</summary>
internal static class CanonicalJson
{
    // Beyond this, JavaScript and RFC 8785 round.
    private const long LargestInteger = (1L << 53) - 1;

    /// <param name="value">What to write.</param>
    /// <param name="without">A member of the outermost object to leave out.</param>
    /// <exception cref="FormatException">A number is not an integer.</exception>
    public static byte[] Write(JsonElement value, string? without = null)
    {
        var output = new ArrayBufferWriter<byte>(JsonMarshal.GetRawUtf8Value(value).Length);
        Write(value, output, without);
        return output.WrittenSpan.ToArray();
    }

    private static void Write(JsonElement value, ArrayBufferWriter<byte> output, string? without)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                WriteObject(value, output, without);
                break;
            case JsonValueKind.Array:
                WriteAll("[]"u8, value.EnumerateArray(), output, static (item, output) => Write(item, output, null));
                break;
            case JsonValueKind.String when JsonMarshal.GetRawUtf8Value(value).Contains((byte)'\\'):
                WriteString(value.GetString()!, output);
                break;
            case JsonValueKind.Number:
                Encoding.UTF8.GetBytes(Decimals.Write(ReadInteger(value)), output);
                break;
            default:
                output.Write(JsonMarshal.GetRawUtf8Value(value));
                break;
        }
    }

    private static void WriteObject(JsonElement value, ArrayBufferWriter<byte> output, string? without)
    {
        var members = value
            .EnumerateObject()
            .Select(member => (member.Name, member.Value))
            .Where(member => member.Name != without)
            .OrderBy(member => member.Name, StringComparer.Ordinal);
        WriteAll("{}"u8, members, output, static (member, output) =>
        {
            WriteString(member.Name, output);
            output.Write(":"u8);
            Write(member.Value, output, null);
        });
    }

    private static long ReadInteger(JsonElement value)
    {
        bool isWhole = value.TryGetInt64(out _) || IsWhole(value.GetRawText());
        return isWhole && value.TryGetDouble(out double number) && Math.Abs(number) <= LargestInteger
            ? (long)number
            : throw new FormatException("a number in it is not an integer");
    }

    // Judged by its digits, since any number type would round something like 1e-30 to a whole number.
    private static bool IsWhole(string number)
    {
        string[] parts = number.Split('e', 'E');
        string[] halves = parts[0].TrimStart('-').Split('.');
        string digits = string.Concat(halves).TrimEnd('0');
        double exponent = parts.Length > 1 ? double.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return digits.Length == 0 || digits.Length <= halves[0].Length + exponent;
    }

    private static void WriteAll<T>(
        ReadOnlySpan<byte> brackets,
        IEnumerable<T> items,
        ArrayBufferWriter<byte> output,
        Action<T, ArrayBufferWriter<byte>> write
    )
    {
        output.Write(brackets[..1]);
        var separator = ""u8;
        foreach (var item in items)
        {
            output.Write(separator);
            write(item, output);
            separator = ","u8;
        }

        output.Write(brackets[1..]);
    }

    private static void WriteString(string text, ArrayBufferWriter<byte> output)
    {
        var quoted = new StringBuilder(text.Length + 2).Append('"');
        foreach (char letter in text)
        {
            int known = "\"\\\b\f\n\r\t".IndexOf(letter, StringComparison.Ordinal);
            if (known >= 0)
            {
                quoted.Append('\\').Append("\"\\bfnrt"[known]);
            }
            else if (letter < ' ')
            {
                quoted.Append("\\u00").Append(Convert.ToHexStringLower([(byte)letter]));
            }
            else
            {
                quoted.Append(letter);
            }
        }

        Encoding.UTF8.GetBytes(quoted.Append('"').ToString(), output);
    }
}

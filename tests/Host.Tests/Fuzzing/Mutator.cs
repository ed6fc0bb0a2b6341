using System.Text;

namespace Fairdice.Host.Tests.Fuzzing;

/// <summary>Makes inputs that are nearly right, which reach further into a parser than noise does.</summary>
internal sealed class Mutator(byte[][] seeds, Random random)
{
    private const int MaxBytes = 128 * 1024;

    private static readonly byte[][] Awkward =
    [
        [0xFF],
        [0xFF, 0xFA],
        [0xFF, 0xF0],
        [0xC3],
        [0xED, 0xA0, 0x80],
        [0xFF, 0xFE],
        [0, 0, 0, 0],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0x7F, 0xFF, 0xFF, 0xFF],
        .. new[]
        {
            "0",
            "-1",
            "1e400",
            "1.5",
            "2147483647",
            "2147483648",
            "99999999999999999999999999999999",
            "null",
            "true",
            "[]",
            "{}",
            "\"\"",
            "\\ud800",
            "\\u0000",
            "\\",
            " ",
            "\r",
            "\n",
            "\t",
            "\0",
            "\b",
            "\u001b[",
            "\uFEFF",
            "\u2028",
            "é",
            "😀",
            "İ",
            "|",
            "=",
            "-",
            "[[[[[[[[",
            "{{{{{{{{",
            "\"",
        }.Select(Encoding.UTF8.GetBytes),
    ];

    public byte[] Next()
    {
        var input = seeds[random.Next(seeds.Length)].ToList();
        for (int changes = 1 + random.Next(1 + random.Next(6)); changes > 0 && input.Count < MaxBytes; changes--)
        {
            Change(input);
        }

        return [.. input];
    }

    private void Change(List<byte> input)
    {
        int at = random.Next(input.Count + 1);
        int length = Math.Min(input.Count - at, 1 + random.Next(1 + random.Next(24)));
        byte[] other = seeds[random.Next(seeds.Length)];
        switch (random.Next(8))
        {
            case 0 when length > 0:
                input[at] = (byte)random.Next(256);
                break;
            case 1 when length > 0:
                input[at] = (byte)(input[at] + (random.Next(2) * 2) - 1);
                break;
            case 2:
                input.RemoveRange(at, random.Next(10) == 0 ? input.Count - at : length);
                break;
            case 3:
                input.InsertRange(
                    at,
                    Enumerable
                        .Repeat(input.GetRange(at, length), random.Next(20) == 0 ? random.Next(2000) : 1)
                        .SelectMany(run => run)
                        .ToList()
                );
                break;
            case 4:
                input.InsertRange(at, other.Skip(random.Next(other.Length + 1)).Take(random.Next(60)));
                break;
            case 5:
                input.RemoveRange(
                    at,
                    input.Skip(at).TakeWhile(letter => char.IsAsciiLetterOrDigit((char)letter)).Count()
                );
                input.InsertRange(at, Awkward[random.Next(Awkward.Length)]);
                break;
            default:
                input.InsertRange(at, Awkward[random.Next(Awkward.Length)]);
                break;
        }
    }
}

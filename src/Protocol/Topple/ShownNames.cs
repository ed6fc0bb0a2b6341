using System.Text;

namespace Fairdice.Protocol.Topple;

/// <summary>
/// Names as binary clients see them. They arrive as any bytes, and end up on other people's terminals.
/// </summary>
internal static class ShownNames
{
    /// <summary>Valid UTF-8 without control characters, and short enough for a length of one byte.</summary>
    public static string From(ReadOnlySpan<byte> sent)
    {
        var name = new StringBuilder();
        int bytes = 0;
        foreach (var letter in Encoding.UTF8.GetString(sent).EnumerateRunes())
        {
            if (letter.IsBmp && WireText.IsUnsafe((char)letter.Value))
            {
                continue;
            }

            bytes += letter.Utf8SequenceLength;
            if (bytes > byte.MaxValue)
            {
                break;
            }

            name.Append(letter.ToString());
        }

        return name.ToString();
    }
}

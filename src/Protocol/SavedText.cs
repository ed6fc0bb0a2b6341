using System.Text;

namespace Fairdice.Protocol;

/// <summary>Decodes a file however an editor or a shell saved it.</summary>
internal static class SavedText
{
    private const int Windows1252 = 1252;

    /// <summary>Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and otherwise Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => EncodingOf(bytes).GetString(bytes).TrimStart('\uFEFF');

    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        UnicodeFormOf(bytes) ?? CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!;

    /// <summary>
    /// Whether <see cref="Decode"/> has to guess, since a file does not say which code page it is in.
    /// </summary>
    public static bool IsGuess(ReadOnlySpan<byte> bytes) => UnicodeFormOf(bytes) is null;

    private static Encoding? UnicodeFormOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };
}

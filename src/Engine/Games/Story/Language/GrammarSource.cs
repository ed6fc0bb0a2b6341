using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story.Language;

/// <summary>A grammar's text in the one form that is hashed: NFC, with LF line ends and no byte-order mark.</summary>
internal sealed class GrammarSource
{
    // Normalizing sorts each run of combining marks in quadratic time. Unicode's stream-safe form allows 30.
    private const int MaxCombiningRun = 100;

    [SuppressMessage(
        "Security",
        "CA5351",
        Justification = "MD5 is only another name for a grammar. Terms hold the SHA-256."
    )]
    private GrammarSource(string text, byte[] utf8)
    {
        Text = text;
        Bytes = utf8.Length;
        Weight = WeightOf(text);
        Hash = Convert.ToHexStringLower(SHA256.HashData(utf8));
        Md5 = Convert.ToHexStringLower(MD5.HashData(utf8));
    }

    public static Refusal TooLong { get; } =
        new(ErrorCodes.TooLong, $"a grammar may hold at most {StoryLimits.GrammarBytes} bytes as UTF-8");

    public string Text { get; }

    public int Bytes { get; }

    public string Hash { get; }

    public string Md5 { get; }

    /// <inheritdoc cref="WeightOf"/>
    public long Weight { get; }

    /// <summary>
    /// About how many bytes a grammar takes once it is parsed, which can be told beforehand: each of these signs may
    /// begin an option, an item or an operator.
    /// </summary>
    public static long WeightOf(string text) =>
        (8L * text.Length)
        + (200L * text.Count(letter => "|@$[{(#;=&<>!+-*/".Contains(letter, StringComparison.Ordinal)));

    /// <summary>Takes a file as it was saved.</summary>
    public static Result<GrammarSource> Read(ReadOnlySpan<byte> saved) =>
        saved.Length > StoryLimits.SavedGrammarBytes ? TooLong : Of(SavedText.Decode(saved));

    public static Result<GrammarSource> Of(string text)
    {
        if (text.Length > StoryLimits.SavedGrammarBytes)
        {
            return TooLong;
        }

        text = text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        if (FindNonText(text) is { } fault)
        {
            return Refusal.Syntax($"{Locate(text, [fault.Offset]).Single()}: expected text, but found {fault.What}");
        }

        text = text.Normalize();
        byte[] utf8 = Encoding.UTF8.GetBytes(text);
        return utf8.Length > StoryLimits.GrammarBytes ? TooLong : new GrammarSource(text, utf8);
    }

    /// <summary>Gives <c>line L, column C</c> for each of some ascending offsets.</summary>
    public IEnumerable<string> Locate(IEnumerable<long> offsets) => Locate(Text, offsets);

    private static IEnumerable<string> Locate(string text, IEnumerable<long> offsets)
    {
        int index = 0;
        int line = 1;
        int lineStart = 0;
        foreach (long offset in offsets)
        {
            for (; index < offset; index++)
            {
                if (text[index] == '\n')
                {
                    line++;
                    lineStart = index + 1;
                }
            }

            yield return $"line {line}, column {index - lineStart + 1}";
        }
    }

    private static bool IsCombining(Rune letter) =>
        Rune.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static (int Offset, string What)? FindNonText(string text)
    {
        for (int index = 0, marks = 0; index < text.Length; )
        {
            if (!Rune.TryGetRuneAt(text, index, out var letter) || letter.Value is 0 or 0xFFFE)
            {
                return (index, $"the code U+{(int)text[index]:X4}");
            }

            marks = IsCombining(letter) ? marks + 1 : 0;
            if (marks > MaxCombiningRun)
            {
                return (index, $"over {MaxCombiningRun} combining marks in a row");
            }

            index += letter.Utf16SequenceLength;
        }

        return null;
    }
}

using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Fairdice.Engine.Story.Language;

/// <summary>
/// How a grammar's text is read. A table's terms fix this, so a story replays as it was played. All that differs
/// between the two is here.
/// </summary>
internal sealed partial class Syntax
{
    private Syntax(int number) => Number = number;

    /// <summary>Names are ASCII, and end at any other letter.</summary>
    public static Syntax First { get; } = new(1);

    /// <summary>Adds names in any script, and the escapes <c>\?</c>, <c>\!</c> and <c>\;</c>.</summary>
    public static Syntax Second { get; } = new(2);

    public int Number { get; }

    /// <summary>
    /// A quick test that spares most grammars a second parse. If it says no, both read the text alike.
    /// </summary>
    public static bool MayMatter(string text) => SecondSyntaxSign().IsMatch(text);

    /// <summary>The length of the name at the start of the text.</summary>
    public int Name(ReadOnlySpan<char> text)
    {
        int length = Runs.AsciiName(text);
        if (this == First)
        {
            return length;
        }

        foreach (var letter in text[length..].EnumerateRunes())
        {
            bool belongs = length == 0 ? Rune.IsLetter(letter) : ContinuesName(letter);
            if (!belongs)
            {
                break;
            }

            length += letter.Utf16SequenceLength;
        }

        return length;
    }

    /// <summary>
    /// Resolves the escapes that only this syntax has, and leaves the others to <see cref="Markup"/>.
    /// </summary>
    public string Unescape(string source) => this == First ? source : PunctuationEscape().Replace(source, "$1$2");

    // Indic scripts need marks, and Persian needs the joiners.
    private static bool ContinuesName(Rune letter) =>
        Rune.IsLetterOrDigit(letter)
        || letter.Value is '_' or '\u200C' or '\u200D'
        || Rune.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    [GeneratedRegex(@"\\[?!;]|[$@][#+-]?\{?[A-Za-z0-9_]*[^\x00-\x7F]")]
    private static partial Regex SecondSyntaxSign();

    /// <summary>An escaped backslash, which stays as it is, or an escaped sign.</summary>
    [GeneratedRegex(@"(\\\\)|\\([?!;])")]
    private static partial Regex PunctuationEscape();
}

using System.Text;
using System.Text.RegularExpressions;

namespace Fairdice.Protocol.Story;

/// <summary>Writes and reads <c>text SLOT "TEXT"</c>, whose tags stand for <see cref="Marks"/>.</summary>
internal static partial class TextLines
{
    public const string Verb = "text";

    // Leaves room on a line for the envelope, the slot's number and one more tag.
    private const int MaxBytes = 3800;

    private static readonly Dictionary<char, string> Spellings = new([
        .. Marks.Tags.Select(tag => KeyValuePair.Create(tag.Mark, tag.Tag)),
        new(Marks.Commit, "<commit>"),
        new('\n', @"\n"),
        new('\\', @"\\"),
    ]);

    private static readonly Dictionary<string, string> Meanings = new([
        .. Spellings.Select(pair => KeyValuePair.Create(pair.Value, pair.Key.ToString())),
        new("<lt>", "<"),
    ]);

    public static IEnumerable<TableEvent.GameLine> Write(int slot, string marked)
    {
        var line = new StringBuilder();
        int bytes = 0;
        for (int index = 0; index < marked.Length; index++)
        {
            char letter = marked[index];
            string? spelling = Spell(marked, ref index);
            if (spelling is null)
            {
                line.Append(letter);
                bytes += char.IsAscii(letter) ? 1 : 3;
            }
            else
            {
                line.Append(spelling);
                bytes += spelling.Length;
            }

            bool isFull = bytes >= MaxBytes && !char.IsHighSurrogate(letter);
            if (index == marked.Length - 1 || isFull)
            {
                yield return new TableEvent.GameLine(Verb, $"{Decimals.Write(slot)} \"{line}\"");
                line.Clear();
                bytes = 0;
            }
        }
    }

    /// <summary>Null if the arguments are malformed.</summary>
    public static (int Slot, string Marked)? Read(string arguments) =>
        arguments.Split(' ', 2) is [var number, ['"', .. var text, '"']] && Decimals.Read(number) is { } slot
            ? (slot, Tag().Replace(WireText.Unescape(WireText.Clean(text)), Meaning))
            : null;

    private static string Meaning(Match tag) =>
        Meanings.GetValueOrDefault(tag.Value) ?? $"{Marks.Slot}{tag.Groups[1].Value}{Marks.Slot}";

    private static string? Spell(string marked, ref int index)
    {
        if (marked[index] == Marks.Slot)
        {
            int start = index + 1;
            index = marked.IndexOf(Marks.Slot, start);
            return $"<slot {marked[start..index]}>";
        }

        bool looksLikeTag = marked[index] == '<' && LeadingTag().IsMatch(marked.AsSpan(index));
        return looksLikeTag ? "<lt>" : Spellings.GetValueOrDefault(marked[index]);
    }

    [GeneratedRegex("<(?:/?(?:b|i|h1)|p|commit|lt|slot ([0-9]+))>")]
    private static partial Regex Tag();

    [GeneratedRegex("^<(?:(?:/?(?:b|i|h1)|p|commit|lt)>|slot [0-9])")]
    private static partial Regex LeadingTag();
}

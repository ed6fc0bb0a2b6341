namespace Fairdice.Engine.Story.Language.Warnings;

/// <summary>A <c>?</c> or <c>!</c> that reads as the end of a sentence, but marks the name before it.</summary>
internal static class PunctuationWarnings
{
    public static IEnumerable<(long Offset, string Text)> Of(Grammar grammar) =>
        grammar.Named.Values.SelectMany(Mentions.BodiesIn).SelectMany(In);

    private static IEnumerable<(long Offset, string Text)> In(Item[] body)
    {
        bool isInSentence = false;
        for (int index = 0; index < body.Length; index++)
        {
            if (body[index] is Item.Text text && text.Content.AsSpan().TrimEnd() is [.., var last])
            {
                isInSentence = char.IsLetterOrDigit(last) || last == ',';
            }

            bool mayEndSentence = body[index] is Item.Reference { Traits: not (Traits.None or Traits.Pause) };
            if (isInSentence && mayEndSentence && LooksLikeEnd(body.AsSpan(index + 1)))
            {
                var reference = (Item.Reference)body[index];
                yield return (reference.Offset, Describe(reference));
            }
        }
    }

    /// <summary>Whether what follows is nothing, a closing quote, or a new sentence.</summary>
    private static bool LooksLikeEnd(ReadOnlySpan<Item> following)
    {
        if (following is not [Item.Text next, ..])
        {
            return following.IsEmpty;
        }

        if (next.Content is ['"' or '”' or '»', ..])
        {
            return true;
        }

        var words = next.Content.AsSpan().TrimStart();
        bool isSpaced = words.Length < next.Content.Length;
        return words.IsEmpty ? following.Length == 1 : isSpaced && char.IsUpper(words[0]);
    }

    private static string Describe(Item.Reference reference)
    {
        string name = reference.Inline is null ? $"@{reference.Name}" : "{...}";
        return reference.Traits.HasFlag(Traits.Random)
            ? $@"the `?` after {name} is not shown, and leaves the choice to chance; for a question mark, write `\?`"
            : $@"the `!` after {name} is not shown, and hides all earlier text; for an exclamation mark, write `\!`";
    }
}

namespace Fairdice.Engine.Story.Language.Warnings;

/// <summary>Finds what is legal in a grammar but probably a slip.</summary>
internal static class GrammarWarnings
{
    public const int Most = 100;

    /// <summary>
    /// The first <see cref="Most"/> in the order of the text, each starting with its line and column.
    /// </summary>
    public static IEnumerable<string> Of(Grammar grammar)
    {
        IEnumerable<(long Offset, string Text)>[] kinds =
        [
            grammar.Doubts,
            NameWarnings.Of(grammar),
            VariableWarnings.Of(grammar),
            PunctuationWarnings.Of(grammar),
            HintWarnings.Of(grammar),
        ];
        var found = kinds.SelectMany(kind => kind).OrderBy(warning => warning.Offset).Take(Most).ToList();
        var places = grammar.Source.Locate(found.Select(warning => warning.Offset));
        return places.Zip(found, (place, warning) => $"{place}: {warning.Text}");
    }
}

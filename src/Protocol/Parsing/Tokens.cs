using Pidgin;

namespace Fairdice.Protocol.Parsing;

/// <summary>
/// The words that lines are made of. Each parser takes one whole word and the spaces after it, or takes nothing.
/// </summary>
internal static class Tokens
{
    public static Parser<char, string> Word { get; } = new RunParser(toLineEnd: false);

    /// <summary>Free text to the end of the line, with its inner spaces.</summary>
    public static Parser<char, string> Text { get; } = new RunParser(toLineEnd: true);

    public static Parser<char, string> TextOrNothing { get; } = Text.Or(Return(""));

    public static Parser<char, string> LowerCaseWord { get; } = Word.Select(word => word.ToLowerInvariant());

    public static Parser<char, string> Name { get; } = WordThat(Names.IsValid);

    public static Parser<char, int> Number { get; } =
        WordThat(word => Decimals.Read(word) is not null).Select(word => Decimals.Read(word)!.Value);

    public static Parser<char, bool> YesOrNo { get; } =
        Keyword("yes").ThenReturn(true).Or(Keyword("no").ThenReturn(false));

    /// <summary>A SHA-256 or Tiger digest, in the upper case that the server writes.</summary>
    public static Parser<char, string> Digest { get; } =
        WordThat(word => word.Length is 48 or 64 && Hex.IsHex(word)).Select(word => word.ToUpperInvariant());

    public static Parser<char, Terms> KeyValues { get; } =
        TextOrNothing.Select(Terms.Read).Assert(terms => terms is not null)!;

    public static Parser<char, string> WordThat(Func<ReadOnlySpan<char>, bool> test) =>
        new RunParser(toLineEnd: false, test);

    public static Parser<char, string> Keyword(string keyword) =>
        WordThat(word => word.Equals(keyword, StringComparison.OrdinalIgnoreCase));

    public static Parser<char, string> HexDigits(int least, int most) =>
        WordThat(word => word.Length >= least && word.Length <= most && Hex.IsHex(word));

    public static Parser<char, string?> OrNull(this Parser<char, string> parser) =>
        parser.Select<string?>(text => text).Or(Return<string?>(null));

    /// <summary>The value, or null where the wire has a dash.</summary>
    public static Parser<char, string?> OrDash(this Parser<char, string> parser) =>
        Keyword("-").ThenReturn<string?>(null).Or(parser.Select<string?>(text => text));

    /// <summary>Parses all of the text, or gives null.</summary>
    public static T? Read<T>(this Parser<char, T> parser, ReadOnlySpan<char> text)
        where T : class => parser.Before(End).Parse(text) is { Success: true } parsed ? parsed.Value : null;

    // Pidgin's own AtLeastOnceString makes several virtual calls a character, and a secret has 250 of them.
    // Testing the word before taking it also spares each one a Try and an Assert.
    private sealed class RunParser(bool toLineEnd, Func<ReadOnlySpan<char>, bool>? test = null) : Parser<char, string>
    {
        public override bool TryParse(
            ref ParseState<char> state,
            ref PooledList<Expected<char>> expecteds,
            out string result
        )
        {
            var rest = state.LookAhead(int.MaxValue / 2);
            int space = toLineEnd ? -1 : rest.IndexOf(' ');
            var run = space < 0 ? rest : rest[..space];
            if (run.IsEmpty || test?.Invoke(run) == false)
            {
                state.SetError(Maybe.Nothing<char>(), rest.IsEmpty, state.Location, null);
                result = "";
                return false;
            }

            result = run.ToString();
            state.Advance(rest.Length - rest[run.Length..].TrimStart(' ').Length);
            return true;
        }
    }
}

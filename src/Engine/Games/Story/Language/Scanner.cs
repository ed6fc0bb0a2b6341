using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Fairdice.Protocol;
using Pidgin;
using static Pidgin.Parser;

namespace Fairdice.Engine.Story.Language;

/// <summary>
/// The smallest parsers of the language, and what they share during a parse: its depth, its work and its furthest
/// failure.
/// </summary>
internal sealed class Scanner
{
    // Trying the alternatives reads a character a few times. Only a text built to be read over and over comes near
    // this.
    private const int WorkPerCharacter = 64;

    private string _text = "";
    private long _workLeft;
    private int _depth;

    public Scanner(Syntax syntax)
    {
        Syntax = syntax;
        Space = Skip(text => Blanks(text, withinLine: false));
        LineSpace = Skip(text => Blanks(text, withinLine: true));
        Name = Map(ReadName, CurrentOffset, Run(syntax.Name));
        Text = Run(text => Runs.Text(text, syntax)).Select(Unescape);
        BareOption = Run(text => Runs.BareOption(text, syntax)).Select(Unescape);
        Positive = Try(Run(Runs.Digits).Select(digits => Decimals.Read(digits) ?? 0).Assert(number => number > 0));
        Unsigned = Run(Runs.Unsigned).Select(ReadUnsigned);
    }

    public Syntax Syntax { get; }

    /// <summary>Whether it has read an escape that the first syntax lacks.</summary>
    public bool HasReadNewEscape { get; private set; }

    public Parser<char, Unit> Space { get; }

    public Parser<char, Unit> LineSpace { get; }

    /// <summary>In lower case.</summary>
    public Parser<char, string> Name { get; }

    public Parser<char, string> Text { get; }

    /// <summary>An option that is nothing but text.</summary>
    public Parser<char, string> BareOption { get; }

    public Parser<char, int> Positive { get; }

    public Parser<char, double> Unsigned { get; }

    /// <summary>The furthest place at which something <see cref="Wanted"/> was missing.</summary>
    public (long Offset, string What) Furthest { get; set; }

    public List<(long Offset, string Text)> Doubts { get; } = [];

    public static double ReadUnsigned(string text) =>
        double.Parse(text.TrimEnd('%'), CultureInfo.InvariantCulture) / (text[^1] == '%' ? 100 : 1);

    public static Parser<char, string> Sign(string sign) => Try(Parser.String(sign));

    public T Parse<T>(Parser<char, T> parser, string text)
    {
        _text = text;
        _workLeft = (text.Length + 100L) * WorkPerCharacter;
        _depth = 0;
        return parser.ParseOrThrow(text);
    }

    /// <inheritdoc cref="Syntax.Unescape"/>
    public string Unescape(string source)
    {
        string text = Syntax.Unescape(source);
        HasReadNewEscape |= text.Length < source.Length;
        return text;
    }

    public Parser<char, string> Keyword(string word) =>
        Run(text =>
            Runs.AsciiName(text) == word.Length && text.StartsWith(word, StringComparison.OrdinalIgnoreCase)
                ? word.Length
                : 0
        );

    /// <summary>At least one character.</summary>
    public Parser<char, string> Run(Func<ReadOnlySpan<char>, int> measure) =>
        new RunParser<string>(this, measure, 1, run => run.ToString());

    /// <summary>Notes a failure, and lets other alternatives be tried.</summary>
    public Parser<char, T> Wanted<T>(Parser<char, T> parser, string what) =>
        parser.Or(
            CurrentOffset.Bind(offset =>
            {
                Furthest = offset > Furthest.Offset ? (offset, what) : Furthest;
                return Fail<T>();
            })
        );

    /// <summary>Ends the parse if it fails, since nothing else could stand here.</summary>
    public Parser<char, T> Required<T>(Parser<char, T> parser, string what) =>
        Try(parser).Or(CurrentOffset.Select<T>(offset => throw Mistake(offset, what)));

    public Parser<char, T> Nested<T>(Func<Parser<char, T>> inner) => new NestedParser<T>(this, Rec(inner));

    public GrammarException Mistake(long offset, string expected) => new(offset, Describe(offset, expected));

    public string Describe(long offset, string expected) =>
        $"expected {expected}, but found "
        + _text.AsSpan((int)offset) switch
        {
            [] => "the end of the text",
            ['\n', ..] => "the end of the line",
            ['/', '*', ..] => "a comment with no `*/`",
            ['=', '>', ..] => @"`=>` (as text, write `\=>`)",
            [('#' or '[' or ']' or '@') and var sign, ..] => $@"`{sign}` (as text, write `\{sign}`)",
            var rest => $"`{WireText.Excerpt(rest[..Math.Min(rest.Length, 21)].ToString().Split('\n')[0], 20)}`",
        };

    private static string ReadName(int offset, string name)
    {
        if (name.Length > StoryLimits.NameLength)
        {
            throw new GrammarException(
                offset,
                $"a name may hold at most {StoryLimits.NameLength} characters",
                ErrorCodes.Limit
            );
        }

        return name.ToLowerInvariant();
    }

    private RunParser<Unit> Skip(Func<ReadOnlySpan<char>, int> measure) => new(this, measure, 0, _ => Unit.Value);

    private int Blanks(ReadOnlySpan<char> text, bool withinLine)
    {
        int length = Runs.Space(text, withinLine, out int searched);
        _workLeft -= searched;
        return length;
    }

    private sealed class RunParser<T>(
        Scanner scanner,
        Func<ReadOnlySpan<char>, int> measure,
        int least,
        Func<ReadOnlySpan<char>, T> convert
    ) : Parser<char, T>
    {
        public override bool TryParse(
            ref ParseState<char> state,
            ref PooledList<Expected<char>> expecteds,
            [MaybeNullWhen(false)] out T result
        )
        {
            var rest = state.LookAhead(int.MaxValue / 2);
            int length = measure(rest);
            scanner._workLeft -= length + 1;
            if (scanner._workLeft < 0)
            {
                throw new GrammarException(
                    state.Location,
                    "too many options before here start like a comment or a weight that goes on past their end",
                    ErrorCodes.Limit
                );
            }

            if (length < least)
            {
                state.SetError(Maybe.Nothing<char>(), rest.IsEmpty, state.Location, null);
                result = default;
                return false;
            }

            result = convert(rest[..length]);
            state.Advance(length);
            return true;
        }
    }

    private sealed class NestedParser<T>(Scanner scanner, Parser<char, T> inner) : Parser<char, T>
    {
        public override bool TryParse(
            ref ParseState<char> state,
            ref PooledList<Expected<char>> expecteds,
            [MaybeNullWhen(false)] out T result
        )
        {
            scanner._depth++;
            if (scanner._depth > StoryLimits.Nesting)
            {
                throw new GrammarException(
                    state.Location,
                    $"the grammar nests more than {StoryLimits.Nesting} deep",
                    ErrorCodes.Limit
                );
            }

            bool isParsed = inner.TryParse(ref state, ref expecteds, out result);
            scanner._depth--;
            return isParsed;
        }
    }
}

using Fairdice.Protocol;
using Pidgin;
using static Pidgin.Parser;

namespace Fairdice.Engine.Notation;

/// <summary>The smallest pieces of notation. Each is read however it was typed, and takes all or nothing.</summary>
internal static class Symbols
{
    public static Parser<char, Unit> Gap { get; } = Char(' ').SkipMany();

    public static Parser<char, int> Digits { get; } =
        Try(
            Token(letter => char.IsAsciiDigit(Typing.Fold(letter)))
                .Select(Typing.Fold)
                .AtLeastOnceString()
                .Select(digits => Decimals.Read(digits, 0, NotationLimits.Number))
                .Assert(number => number is not null)
                .Select(number => number!.Value)
        );

    public static Parser<char, int> Number { get; } = Spaced(Digits);

    public static Parser<char, int> SignedNumber { get; } =
        Number.Or(Try(Sign("-").Then(Number)).Select(number => -number));

    private static Parser<char, Unit> WordEnd { get; } = Not(Try(Token(IsLetter)));

    /// <summary>The text, with no space before it.</summary>
    public static Parser<char, string> Joined(string text) =>
        Try(Sequence(text.Select(wanted => Token(letter => Typing.Fold(letter) == wanted)))).ThenReturn(text);

    public static Parser<char, string> Sign(string text) => Spaced(Joined(text));

    /// <summary>After a space, letters are notation only as a whole word: <c>d20 disarm</c> has a label.</summary>
    public static Parser<char, string> Word(params string[] spellings) =>
        OneOf(spellings.Select(text => Joined(text).Or(Spaced(Joined(text).Before(WordEnd)))));

    public static Parser<char, T> Spaced<T>(Parser<char, T> parser) => Try(Gap.Then(parser));

    /// <summary>One or more, leaving a separator that nothing follows.</summary>
    public static Parser<char, List<T>> ListOf<T>(Parser<char, T> item, Parser<char, string> separator) =>
        Map((first, rest) => rest.Prepend(first).ToList(), item, Try(separator.Then(item)).Many());

    private static bool IsLetter(char letter) =>
        Typing.Fold(letter) is (>= 'a' and <= 'z') or (> '~' and not ('≥' or '≤'));
}

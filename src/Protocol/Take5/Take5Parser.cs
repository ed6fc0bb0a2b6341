using Fairdice.Protocol.Parsing;
using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Fairdice.Protocol.Take5.Take5Line;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Take5;

/// <summary>Reads Take 5's lines and moves.</summary>
internal static class Take5Parser
{
    private static readonly Parser<char, char> Stack = WordThat(word => ReadStack(word.ToString()) is not null)
        .Select(word => ReadStack(word)!.Value);

    private static readonly Parser<char, int[]> Numbers = Number.AtLeastOnce().Select(numbers => numbers.ToArray());

    private static readonly Parser<char, (int Seat, int Number)[]> BySeat = NumbersJoinedBy(':')
        .Assert(pair => pair.Length == 2)
        .Select(pair => (pair[0], pair[1]))
        .AtLeastOnce()
        .Select(pairs => pairs.ToArray());

    private static readonly Dictionary<string, Parser<char, Take5Line>> Lines = new()
    {
        ["deal"] = Numbers.Select<Take5Line>(faces => new Dealt(faces)),
        ["board"] = NumbersJoinedBy(',')
            .Repeat(StackNames.Length)
            .Select<Take5Line>(stacks => new BoardShown([.. stacks])),
        ["card"] = Keyword("request").ThenReturn<Take5Line>(new CardRequest()),
        ["chosen"] = Number.Select<Take5Line>(seat => new Chosen(seat)),
        ["played"] = BySeat.Select<Take5Line>(cards => new Played(cards)),
        ["choosing"] = Number.Select<Take5Line>(seat => new Choosing(seat)),
        ["stack"] = Keyword("request").ThenReturn<Take5Line>(new StackRequest()),
        ["taken"] = Map(
            Take5Line (seat, stack, bulls, faces) => new Taken(seat, stack, bulls, faces),
            Number,
            Stack,
            Number,
            Numbers
        ),
        ["placed"] = Map(Take5Line (seat, stack, face) => new Placed(seat, stack, face), Number, Stack, Number),
        ["scores"] = Numbers.Select<Take5Line>(scores => new RoundOver(scores)),
        ["shuffle"] = Number.Select<Take5Line>(round => new Shuffle(round)),
        ["fingerprint"] = Map(Take5Line (seat, digits) => new Fingerprint(seat, digits), Number, Word),
        ["passing"] = Map(Take5Line (seat, pass, passes) => new Passing(seat, pass, passes), Number, Number, Number),
        ["late"] = Number.Select<Take5Line>(seat => new Late(seat)),
        ["faceup"] = Map(Take5Line (seat, faces) => new FaceUp(seat, faces), Number, Numbers),
        ["audited"] = Number.Select<Take5Line>(round => new Audited(round)),
    };

    public static Refusal NoSuchStack { get; } = Refusal.IllegalMove("there is no such stack; choose A, B, C or D");

    /// <summary>Null for any line that is not one of the game's.</summary>
    public static Take5Line? ReadLine(TableEvent line) =>
        line is TableEvent.GameLine game && Lines.TryGetValue(game.Verb, out var arguments)
            ? arguments.Read(game.Arguments)
            : null;

    /// <summary>The arguments of <c>result</c>, or null.</summary>
    public static (int Seat, int Score)[]? ReadResult(string text) => BySeat.Read(text);

    public static Result<Take5Move> ReadMove(Move move) =>
        move.Verb switch
        {
            "card" when Decimals.Read(move.Arguments) is { } face => new Take5Move.PlayCard(face),
            "card" => Refusal.Syntax("expected `card FACE` with the number of one card, such as `card 55`"),
            "stack" when ReadStack(move.Arguments) is { } stack => new Take5Move.TakeStack(stack),
            "stack" when move.Arguments.Length > 0 => NoSuchStack,
            _ => Refusal.Syntax("expected `card FACE` or `stack A`; `help take5` says more"),
        };

    public static char? ReadStack(string word) =>
        word is [var letter] && StackNames.Contains(char.ToUpperInvariant(letter), StringComparison.Ordinal)
            ? char.ToUpperInvariant(letter)
            : null;

    private static Parser<char, int[]> NumbersJoinedBy(char separator) =>
        Try(
            Word.Select(word => Array.ConvertAll(word.Split(separator), part => Decimals.Read(part) ?? -1))
                .Assert(numbers => !numbers.Contains(-1))
        );
}

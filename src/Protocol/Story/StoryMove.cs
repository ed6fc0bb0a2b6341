using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Pidgin.Parser;

namespace Fairdice.Protocol.Story;

/// <summary>An <c>expand</c> or an <c>answer</c>.</summary>
/// <param name="Node">Null in the short forms, which mean the seat's oldest open node.</param>
/// <param name="Option">From 1. An answer's is 1.</param>
/// <param name="Answer">What was typed, or null for a choice.</param>
internal sealed record StoryMove(int? Node, int Option, string? Answer)
{
    public const int MaxAnswerLength = 500;

    private const string SignatureStart = " sig=";

    private static readonly Parser<char, StoryMove> Expand = Map(
        (node, option) => new StoryMove(node, option, null),
        Number,
        Number
    );

    private static readonly Parser<char, StoryMove> Fill = Try(
            Map((node, text) => new StoryMove(node, 1, text), Number, Text)
        )
        .Or(Text.Select(text => new StoryMove(null, 1, text)));

    public string? Signature { get; init; }

    /// <summary>What a signature covers of the move itself.</summary>
    public string Deed => Answer is null ? $"expand {Decimals.Write(Option)}" : $"answer {Answer}";

    /// <param name="move">The message.</param>
    /// <param name="isSigned">Whether its seat has a key. For any other, <c>sig=</c> is only text.</param>
    public static Result<StoryMove> Parse(Move move, bool isSigned)
    {
        string arguments = WireText.Clean(move.Arguments);
        int cut = isSigned ? arguments.LastIndexOf(SignatureStart, StringComparison.OrdinalIgnoreCase) : -1;

        // Trimmed as a line is, since the answer is relayed at the end of one.
        string rest = (cut < 0 ? arguments : arguments[..cut]).Trim(' ', '\uFEFF');
        if (Read(move.Verb, rest) is not { } read)
        {
            return Refusal.Syntax(
                "expected `expand NODE N`, `answer NODE TEXT` or just an option's number; `help story` says more"
            );
        }

        if (read.Answer?.Length > MaxAnswerLength)
        {
            return new Refusal(ErrorCodes.TooLong, $"an answer may hold at most {MaxAnswerLength} characters");
        }

        return cut < 0 ? read : read with { Signature = arguments[(cut + SignatureStart.Length)..].ToUpperInvariant() };
    }

    /// <summary>The long form, for a move that names its node.</summary>
    public Move ToMove()
    {
        string arguments = $"{Decimals.Write(Node!.Value)} {Answer ?? Decimals.Write(Option)}";
        string signed = Signature is null ? arguments : arguments + SignatureStart + Signature;
        return new Move(Answer is null ? "expand" : "answer", signed);
    }

    private static StoryMove? Read(string verb, string rest) =>
        verb switch
        {
            "expand" => Expand.Read(rest),
            "answer" => Fill.Read(rest),
            _ when rest.Length == 0 && Decimals.Read(verb.TrimEnd('.')) is { } option => new StoryMove(
                null,
                option,
                null
            ),
            _ => null,
        };
}

using System.Text.RegularExpressions;
using Fairdice.Protocol;

namespace Fairdice.Engine.Blind;

/// <summary>One thing that a holder says about a deck. Programs write these, so each has just one spelling.</summary>
internal sealed partial record BlindStep(string Text, string Signature)
{
    /// <summary>The most points or keys in one step, so that it fits a line.</summary>
    public const int MostItems = 52;

    private const string Bytes = "[0-9A-F]{64}";
    private const string Position = "[1-9][0-9]{0,2}";

    private static readonly Refusal Malformed = Refusal.Syntax(
        "that is no step of a blind deck; a checking client or `fairdice guard` sends those for you"
    );

    public string Verb => Text[..Text.IndexOf(' ', StringComparison.Ordinal)];

    public string[] Arguments => Text.Split(' ')[1..];

    /// <summary>The arguments of <c>keys</c> and <c>show</c>.</summary>
    public IEnumerable<(int Position, string Key)> Keys =>
        Arguments.Select(word => word.Split(':')).Select(pair => (Decimals.Read(pair[0])!.Value, pair[1]));

    public static Result<BlindStep> Read(string text) =>
        Form().Match(text) is { Success: true } form
            ? new BlindStep(form.Groups["text"].Value, form.Groups["signature"].Value)
            : Malformed;

    public override string ToString() => $"{Text} {Signature}";

    [GeneratedRegex(
        $"^(?<text>(commit|ask) {Bytes} {Bytes}"
            + $"|(mix|lock) {Position}( {Bytes}){{1,52}}"
            + $"|(keys|show)( {Position}:{Bytes}){{1,52}}"
            + $"|(seal|open|doubt|leave) {Bytes}"
            + @") (?<signature>[0-9A-F]{128})\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Form();
}

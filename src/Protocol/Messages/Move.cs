namespace Fairdice.Protocol;

/// <summary>
/// Any table message whose verb belongs to a game. The verb is in lower case; the game parses the rest.
/// </summary>
/// <param name="Verb">Its first word.</param>
/// <param name="Arguments">The rest, as it was typed.</param>
public sealed record Move(string Verb, string Arguments = "") : TableCommand
{
    /// <summary>A question such as <c>board request</c>, which changes nothing and is never recorded.</summary>
    internal bool IsRequest =>
        Names.Same(Arguments, "request") || Arguments.StartsWith("request ", StringComparison.OrdinalIgnoreCase);

    /// <inheritdoc/>
    protected override string Wire => WireText.Words(Verb, Arguments);
}

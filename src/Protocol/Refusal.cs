namespace Fairdice.Protocol;

/// <summary>Why a line was refused. A refused line changes nothing.</summary>
/// <param name="Code">One of <see cref="ErrorCodes"/>, for programs.</param>
/// <param name="Text">The cause and what was expected, for people.</param>
public sealed record Refusal(string Code, string Text)
{
    internal static Refusal Syntax(string text) => new(ErrorCodes.Syntax, text);

    internal static Refusal OutOfOrder(string text) => new(ErrorCodes.OutOfOrder, text);

    internal static Refusal NotAllowed(string text) => new(ErrorCodes.NotAllowed, text);

    internal static Refusal IllegalMove(string text) => new(ErrorCodes.IllegalMove, text);

    internal static Refusal Limit(string text) => new(ErrorCodes.Limit, text);

    internal static Refusal NoSuchGame(string game) =>
        new(ErrorCodes.NoSuchGame, $"there is no table called {game}; `list` shows the open ones");

    /// <summary>The <c>error</c> line.</summary>
    public override string ToString() => $"error {Code} {Text}";
}

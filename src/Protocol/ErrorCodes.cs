namespace Fairdice.Protocol;

/// <summary>The stable first word of each <c>error</c> line. Later versions may add more.</summary>
public static class ErrorCodes
{
    /// <summary>The line, or a value in it, is malformed.</summary>
    public const string Syntax = "syntax";

    /// <summary>The message is well formed, but this is not the time for it.</summary>
    public const string OutOfOrder = "out-of-order";

    /// <summary>The sender may not do this.</summary>
    public const string NotAllowed = "not-allowed";

    /// <summary>No table has that name.</summary>
    public const string NoSuchGame = "no-such-game";

    /// <summary>A table with that name is open.</summary>
    public const string GameExists = "game-exists";

    /// <summary>No receipt or grammar answers to that reference.</summary>
    public const string NotFound = "not-found";

    /// <summary>The name is in use or reserved.</summary>
    public const string NameTaken = "name-taken";

    /// <summary>The key belongs to no session.</summary>
    public const string BadKey = "bad-key";

    /// <summary>The server's password is missing or wrong.</summary>
    public const string BadPassword = "bad-password";

    /// <summary>The game's rules forbid the move.</summary>
    public const string IllegalMove = "illegal-move";

    /// <summary>The line, or text in it, is over its size limit.</summary>
    public const string TooLong = "too-long";

    /// <summary>Some other stated limit was reached.</summary>
    public const string Limit = "limit";

    /// <summary>The server cannot store anything just now. The same line may be sent again later.</summary>
    public const string Unavailable = "unavailable";

    /// <summary>The table deals blind, and seats only a client that asks with <c>join request check</c>.</summary>
    public const string NeedsCheck = "needs-check";

    /// <summary>
    /// A step of a blind deck does not fit, most often because the deck moved on while it was on its way.
    /// </summary>
    public const string StepRefused = "step-refused";
}

namespace Fairdice.Engine.Rules;

/// <summary>The words that a table reads for itself, which no game may use for a term.</summary>
internal static class TableWords
{
    public static readonly string[] Settings = ["hash", "admit", "listed", "deadline", "hold"];

    public static readonly string[] Reserved = [.. Settings, "rules", "insecure", "game", "size", "bots", "bot"];
}

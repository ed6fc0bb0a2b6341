namespace Fairdice.Protocol;

/// <summary>How a table ended.</summary>
public enum Verdict
{
    /// <summary>The game was played to its end, and every secret matched its digest.</summary>
    Fair,

    /// <summary>Someone stopped the game or did not answer in time.</summary>
    Fail,

    /// <summary>A player revealed a secret that did not match the digest.</summary>
    Fraud,
}

internal static class Verdicts
{
    public static string Word(this Verdict verdict) => verdict.ToString().ToLowerInvariant();
}

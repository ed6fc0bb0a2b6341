using Fairdice.Protocol;

namespace Fairdice.Engine;

/// <summary>One thing that the verifier looked at.</summary>
/// <param name="Name">Its short, stable name, such as <c>signature</c>.</param>
/// <param name="Passed">Whether it holds.</param>
/// <param name="Text">What was found, in plain words.</param>
public sealed record ReceiptCheck(string Name, bool Passed, string Text)
{
    /// <summary>Whether it could not be made, for want of the game's rules. It has then not passed.</summary>
    public bool IsSkipped { get; init; }
}

/// <summary>What the verifier found.</summary>
public sealed class ReceiptReport
{
    internal ReceiptReport(Receipt receipt, IReadOnlyList<ReceiptCheck> checks)
    {
        Receipt = receipt;
        Checks = checks;
    }

    /// <summary>The receipt that was checked.</summary>
    public Receipt Receipt { get; }

    /// <summary>The checks, in order. Those that depend on a failed one are left out.</summary>
    public IReadOnlyList<ReceiptCheck> Checks { get; }

    /// <summary>Whether no check failed, but some could not be made. Such a receipt is not known to be sound.</summary>
    public bool IsPartial => !IsSound && Checks.All(check => check.Passed || check.IsSkipped);

    /// <summary>Whether every check passed. A sound receipt may still record a failed game.</summary>
    public bool IsSound => Checks.All(check => check.Passed);

    /// <summary>
    /// Whether it comes from a server run with <c>--insecure-seed</c>, whose secrets anyone can work out.
    /// </summary>
    public bool IsInsecure => Terms.Read(Receipt.Terms)?["insecure"] is not null;

    /// <summary>Whether this is a sound receipt of a fair game on a real server.</summary>
    public bool IsFair => IsSound && !IsInsecure && Receipt.Verdict == Verdict.Fair;
}

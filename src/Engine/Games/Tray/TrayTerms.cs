using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>What a tray's maker chooses.</summary>
/// <param name="NeedsAll">Whether a roll needs every checking member's secret, and not only the roller's.</param>
/// <param name="Gather">How long a roll waits for pledges that it does not need.</param>
/// <param name="Deadline">How long it waits for those that it needs, and then for the reveals.</param>
internal sealed record TrayTerms(bool NeedsAll, TimeSpan Gather, TimeSpan Deadline)
{
    public const string Rules = "tray";

    private const int UsualGather = 2;
    private const int LongestGather = 3600;
    private const int UsualDeadline = 30;

    public static bool AreIn(Terms terms) => terms["rules"] == Rules;

    /// <summary>Checks the tray's own terms, and fills in the defaults.</summary>
    public static Result<GameDefinition> Define(Terms asked, HashKind hash)
    {
        if (hash != HashKind.Sha256)
        {
            return Refusal.Syntax("a tray hashes with sha256 only");
        }

        if (asked.Without("need", "gather", "deadline").FirstOrDefault().Key is { } unknown)
        {
            return Refusal.Syntax($"a tray has no term `{unknown}`; it takes need, gather, deadline");
        }

        string need = asked["need"]?.ToLowerInvariant() ?? "here";
        if (need is not ("here" or "all"))
        {
            return Refusal.Syntax("need is here or all");
        }

        if (Seconds(asked["deadline"], UsualDeadline, TableLimits.LongestWaitSeconds) is not { } deadline)
        {
            return Refusal.Syntax($"deadline is 1 to {TableLimits.LongestWaitSeconds} seconds");
        }

        if (Seconds(asked["gather"], Math.Min(UsualGather, deadline), LongestGather) is not { } gather)
        {
            return Refusal.Syntax($"gather is 1 to {LongestGather} seconds");
        }

        if (asked["deadline"] is not null && deadline < gather)
        {
            return Refusal.Syntax("deadline cannot be shorter than gather");
        }

        var terms = Terms.Empty.With("need", need).With("gather", gather).With("deadline", Math.Max(deadline, gather));
        return new GameDefinition(terms, 0, TrayLimits.Members, _ => Refusal.NotAllowed("a tray has no rules"));
    }

    /// <summary>Reads a table's whole terms. Null unless a tray could have announced them.</summary>
    public static TrayTerms? Read(Terms terms)
    {
        var own = terms.Without("rules", "hash", "insecure");
        if (!AreIn(terms) || terms["hash"] != "sha256" || !own.Equals(Define(own, HashKind.Sha256).Value?.Terms))
        {
            return null;
        }

        return new TrayTerms(
            terms["need"] == "all",
            TimeSpan.FromSeconds(Decimals.Read(terms["gather"])!.Value),
            TimeSpan.FromSeconds(Decimals.Read(terms["deadline"])!.Value)
        );
    }

    private static int? Seconds(string? text, int usual, int most) =>
        text is null ? usual : Decimals.Read(text, 1, most);
}

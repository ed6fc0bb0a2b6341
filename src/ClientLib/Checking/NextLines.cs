namespace Fairdice.ClientLib.Checking;

/// <summary>The verbs that may come next at each step. clients/js/checking/next-lines.js has the same table.</summary>
internal static class NextLines
{
    /// <summary>Stands for <c>accepted</c> and for every verb of the game's own play.</summary>
    public const string Play = "(play)";

    private static readonly Dictionary<Step, string[]> Allowed = new()
    {
        [Step.Asking] = ["join", "closed"],
        [Step.Admitted] = ["modulo", "terms"],
        [Step.HasModulo] = ["terms"],
        [Step.HasTerms] = ["seed"],
        [Step.Lobby] = ["id", "size", "said", "finish", "closing", "closed"],
        [Step.Rolling] = ["outcome", "said", "finish", "closed"],
        [Step.Opening] = ["usertext"],
        [Step.Naming] = ["seat", "finish"],
        [Step.Playing] = [Play, "draw", "unseal", "standin", "result", "said", "left", "finish", "closed"],
        [Step.Drawing] = [Play, "share", "unseal", "said", "left", "finish", "closed"],
        [Step.Sharing] = ["share"],
        [Step.Decided] = ["finish"],
        [Step.Finished] = ["receipt"],
        [Step.Filed] = ["closing", "closed"],
        [Step.Closed] = [],
    };

    private static readonly HashSet<string> Known = [.. Allowed.Values.SelectMany(verbs => verbs), "accepted"];

    /// <summary>Whether this is a verb of every table, rather than a game's or a later version's.</summary>
    public static bool Knows(string verb) => Known.Contains(verb);

    public static bool Allows(Step step, string verb) => Allowed[step].Contains(verb);

    /// <summary>What the table owed instead, to follow "it sent this line".</summary>
    public static string Describe(Step step) =>
        step switch
        {
            Step.Asking or Step.Admitted or Step.HasModulo or Step.HasTerms =>
                "before the terms and the seed were fixed",
            Step.Lobby => "before the table had started",
            Step.Rolling => "while the outcome was owed",
            Step.Opening => "before it had shown every secret behind the outcome",
            Step.Naming => "before it had named every player",
            Step.Playing => "in the middle of the game",
            Step.Drawing or Step.Sharing => "before it had shown every share of the draw",
            Step.Decided => "where `finish` was due",
            Step.Finished => "where the receipt's ID was due",
            _ => "after the table's end",
        };
}

using Fairdice.ClientLib.Tests.Lying;

namespace Fairdice.ClientLib.Tests.Blind;

/// <summary>Puts either client through blind games.</summary>
internal static class BlindClients
{
    private const string OwnStep = "< blind 1 ";

    public static TheoryData<string> Languages => ["C#", "JavaScript"];

    public static async Task<List<(Script Script, Outcome Outcome)>> RunAsync(
        string language,
        IEnumerable<Script> scripts
    )
    {
        List<Script> all = [.. scripts];
        var outcomes = language == "C#" ? all.ConvertAll(CSharpClient.Run) : await NodeClient.RunAsync(all);
        Assert.Equal(all.Count, outcomes.Count);
        return [.. all.Zip(outcomes)];
    }

    /// <summary>The steps that the client sent.</summary>
    public static IEnumerable<string> BlindSteps(this Outcome outcome) =>
        outcome
            .Sent.Select(sent => sent.Line.Split(' ', 2))
            .Where(words => words[0] == "blind")
            .Select(words => words[1]);

    /// <summary>The steps that the table showed in Alice's name.</summary>
    public static IEnumerable<string> OwnSteps(this Script script) =>
        script
            .Steps.Where(step => step.StartsWith(OwnStep, StringComparison.Ordinal))
            .Select(step => step[OwnStep.Length..]);
}

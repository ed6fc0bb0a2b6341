using System.Text.Json;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Notation;
using Fairdice.Host.Tests.WebSockets;

namespace Fairdice.Host.Tests.Notation;

public sealed class OracleTests
{
    private const int Expressions = 10_000;

    [SkippableFact]
    public async Task The_server_the_JavaScript_client_and_an_outside_roller_agree()
    {
        string output = await NodeScript.RunAsync("tests/Host.Tests/Notation/oracle.js", $"{Expressions}");
        var answers = output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<Answer>(line, JsonSerializerOptions.Web)!)
            .ToList();

        Assert.Empty(answers.Select(Disagreement).OfType<string>().Take(5));
        Assert.True(answers.Count(answer => answer.Totals is not null) > Expressions);
        Assert.True(answers.Count(answer => answer.Error is not null) > Expressions / 4);
    }

    private static string? Disagreement(Answer theirs)
    {
        var (roll, refusal) = DiceRoll.Parse(theirs.Typed);
        var results = roll?.Roll(new DrawRandom(Convert.FromHexString(theirs.Key))) ?? [];
        string? error = refusal is null ? null : $"{refusal.Code} {refusal.Text}";
        string[] lines = [.. results.Select(result => FormattableString.Invariant($"{result.Value} {result.Detail}"))];
        bool agrees =
            roll?.Canonical == theirs.Canonical
            && error == theirs.Error
            && lines.SequenceEqual(theirs.Results)
            && theirs.Totals?.SequenceEqual(results.Select(result => result.Value)) != false
            && (roll is null || DiceRoll.ReadCanonical(roll.Canonical) is not null);
        return agrees ? null : $"{JsonSerializer.Serialize(theirs)} but {roll}{error}: {string.Join(" | ", lines)}";
    }

    private sealed record Answer(
        string Typed,
        string Key,
        string? Canonical,
        string? Error,
        string[] Results,
        long[]? Totals
    );
}

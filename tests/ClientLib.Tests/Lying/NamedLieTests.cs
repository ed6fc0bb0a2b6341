using Fairdice.ClientLib.Checking;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>REWRITE_TRANSCRIPTS=1 writes spec/lies anew.</summary>
public sealed class NamedLieTests
{
    private const string Envelope = "G t1 | P ";

    private static readonly Lazy<Task<List<Outcome>>> InNode = new(() =>
        NodeClient.RunAsync(NamedLies.Names.Select(name => NamedLies.Get(name).Told))
    );

    public static TheoryData<string> Names => [.. NamedLies.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_CSharp_client_catches(string name)
    {
        var lie = NamedLies.Get(name);
        AssertCaught(lie, CSharpClient.Run(lie.Told));
    }

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public async Task The_JavaScript_client_catches(string name) =>
        AssertCaught(NamedLies.Get(name), (await InNode.Value)[NamedLies.Names.ToList().IndexOf(name)]);

    [Fact]
    public void The_spec_publishes_each_lie_and_an_honest_game_of_each_kind()
    {
        string[] honest = ["dice", "rolls", "take5", "topple", "coin"];
        var files = NamedLies
            .Names.Select(name => (Name: name, Text: Write(NamedLies.Get(name).What, NamedLies.Get(name).Told)))
            .Concat(
                honest.Select(game => (Name: $"honest-{game}", Text: Write("An honest game.", NamedLies.Game(game))))
            );
        foreach (var (name, text) in files)
        {
            string path = Repository.PathOf($"spec/lies/{name}.txt");
            if (Environment.GetEnvironmentVariable("REWRITE_TRANSCRIPTS") is not null)
            {
                File.WriteAllText(path, text);
            }

            Assert.Equal(text, File.ReadAllText(path));
        }
    }

    private static void AssertCaught(NamedLie lie, Outcome outcome)
    {
        Assert.True(outcome.Ending == Endings.Fraud, $"{outcome.Ending} {outcome.Message}");
        Assert.True(System.Text.RegularExpressions.Regex.IsMatch(outcome.Message, lie.Complaint), outcome.Message);
        Assert.Matches($"^< {lie.StopsAt}", lie.Told.AllSteps.ElementAt(outcome.StoppedAt));
        Assert.Equal(lie.Reveals, outcome.Reveals.Count());
    }

    private static string Write(string what, Script script)
    {
        var outcome = CSharpClient.Run(script);
        var asked = Terms.Parse(script.Asked);
        List<string> lines =
        [
            $"; {what}",
            .. SecretsOf(script, count: outcome.Reveals.Count() + 1),
            $"< hello fairdice 1 {Script.ServerKey.PublicKey}",
            "> login alice",
            $"< welcome alice {new string('0', 64)}",
            $"> new {asked["rules"]} {asked.Without("rules")}",
            "< created t1",
        ];
        string[] steps = [.. script.AllSteps];
        for (int step = -1; step <= outcome.StoppedAt; step++)
        {
            if (step >= 0)
            {
                lines.Add(steps[step].StartsWith('<') ? $"< {Envelope}{steps[step][2..]}" : $"* {steps[step][2..]}");
            }

            lines.AddRange(outcome.Sent.Where(sent => sent.Step == step).Select(sent => $"> {Envelope}{sent.Line}"));
        }

        lines.Add(outcome.Ending == Endings.Fair ? "= fair" : "= stop");
        return string.Concat(lines.Select(line => $"{line}\n"));
    }

    private static IEnumerable<string> SecretsOf(Script script, int count)
    {
        var table = new TableObserver("t1", GameCatalog.Find);
        table.See(TableEventParser.Parse(script.Steps[script.IndexOf("terms")].AsSpan(2)));
        table.See(TableEventParser.Parse(script.Steps[script.IndexOf("seed")].AsSpan(2)));
        var secrets = new SeatSecrets(new SecretSource(Script.Extract(script.Root)), table);
        foreach (int draw in Enumerable.Range(1, table.Kind is null ? 1 : count))
        {
            yield return $"$ usertext {draw} {secrets.UsertextFor(draw)}";
        }

        if (table.Terms["rules"] == "story")
        {
            yield return $"$ key {Convert.ToHexString(secrets.Source.Bytes("story key"))}";
        }
    }
}

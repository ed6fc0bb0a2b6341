using Fairdice.ClientLib.Tests.Lying;
using Fairdice.Engine.Blind;
using Fairdice.Engine.Fairness;

namespace Fairdice.ClientLib.Tests.Blind;

/// <summary>A server tries to get more out of Alice's client than the game calls for.</summary>
public sealed class LyingShuffleTests
{
    private const string Terms = CheatingHolderTests.ForThree;
    private const int MutatedGames = 120;

    private static readonly Script True = new BlindRecorder(Terms).Play();

    public static TheoryData<string> Languages => BlindClients.Languages;

    /// <summary>Each has one false line, at which the client must stop.</summary>
    private static Dictionary<string, (string After, string Line)> Lies =>
        new()
        {
            ["a second request for a pass"] = ("passing 2 2 6", "passing 1 1 6"),
            ["a second deal under the same number"] = ("passing 2 5 6", "shuffle 1"),
            ["a pass again, to be answered again"] = ("passing 1 4 6", Line("blind 3 mix")),
            ["a pass in another player's name"] = ("passing 3 3 6", SignedByServer("blind 3 mix")),
            ["one player's pass as another's"] = ("passing 3 3 6", Line("blind 2 mix").Replace("blind 2", "blind 3")),
            ["a pass in this player's name"] = ("passing 1 1 6", SignedByServer("blind 1 mix")),
            ["a pass with one point changed"] = (
                "passing 3 3 6",
                WithFirstPoint(Line("blind 3 mix"), "09".PadRight(64, '0'))
            ),
            ["a request for keys before the last pass"] = ("passing 3 6 6", Line("blind 2 keys")),
            ["a choice made for another player, to call for this one's key"] = ("card request", "chosen 2"),
            ["a seal in another player's name"] = ("card request", SignedByServer("blind 2 seal")),
            ["a card shown before all have sealed"] = ("card request", Line("blind 2 show")),
            ["an early end of the round, to call for the secret"] = ("card request", "scores 0 0 0"),
            ["another's secret too early, to call for this one's"] = ("card request", Line("blind 2 open")),
            ["a doubt in another player's name"] = ("card request", Line("blind 2 open").Replace("open", "doubt")),
            ["a hand of the server's making"] = ("passing 3 6 6", "deal 1 2"),
            ["a draw, to get a share"] = ("passing 2 2 6", "draw 1 deal"),
        };

    [SkippableTheory]
    [MemberData(nameof(Languages))]
    public async Task A_client_stops_at_the_lie_and_answers_it_with_nothing(string language)
    {
        var runs = await BlindClients.RunAsync(language, Lies.Values.Select(lie => True.After(lie.After, lie.Line)));

        foreach (var ((name, lie), (_, outcome)) in Lies.Zip(runs))
        {
            int step = True.IndexOf(lie.After) + 1;

            Assert.Equal((name, Endings.Fraud, step), (name, outcome.Ending, outcome.StoppedAt));
            Assert.DoesNotContain(outcome.Sent, sent => sent.Step >= step);
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Languages))]
    public async Task A_client_does_not_play_on_under_a_key_that_is_not_its_own(string language)
    {
        var impostor = new BlindRecorder(Terms) { HasImpostor = true }.Play();
        var told = impostor.Replace("digest respond 1", Line("digest respond 1"));

        var (_, outcome) = Assert.Single(await BlindClients.RunAsync(language, [told]));

        Assert.Equal((Endings.Fraud, told.IndexOf("blind 1 commit")), (outcome.Ending, outcome.StoppedAt));
        Assert.Contains("another key", outcome.Message, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [MemberData(nameof(Languages))]
    public async Task Whatever_is_dropped_moved_or_changed_a_client_gives_no_pass_or_key_before_it_is_due(
        string language
    )
    {
        var scripts = Enumerable
            .Range(0, MutatedGames)
            .Select(seed =>
            {
                var random = new Random(seed);
                var steps =
                    seed % 2 == 0 ? Mutations.Reorder(True.Steps, random) : Mutations.ChangeField(True.Steps, random);
                return True with { Steps = steps, File = null };
            });
        var runs = await BlindClients.RunAsync(language, scripts.Prepend(True));

        var due = Answers(runs[0].Script, runs[0].Outcome).ToDictionary(answer => answer.Step, answer => answer.Seen);
        Assert.Contains(due.Keys, step => step.StartsWith("blind show", StringComparison.Ordinal));
        Assert.All(runs.SelectMany(run => Answers(run.Script, run.Outcome)), answer =>
            Assert.Superset(Assert.Contains(answer.Step, due), answer.Seen)
        );
    }

    /// <summary>Each pass, key or secret that was sent, with the other players' steps that had been shown by then.</summary>
    private static IEnumerable<(string Step, HashSet<string> Seen)> Answers(Script script, Outcome outcome) =>
        from sent in outcome.Sent
        where sent.Line.Split(' ') is ["blind", not ("seal" or "commit"), ..]
        let shown = script.Steps.Take(sent.Step + 1).Where(step => step.Split(' ') is [_, "blind", not "1", ..])
        select (sent.Line, shown.ToHashSet());

    private static string Line(string start) => True.Steps[True.IndexOf(start)][2..];

    private static string WithFirstPoint(string pass, string point) => pass.Replace(pass.Split(' ')[4], point);

    private static string SignedByServer(string start)
    {
        string[] words = Line(start).Split(' ', 3);
        string text = BlindStep.Read(words[2]).Value!.Text;
        return $"blind {words[1]} {text} {Script.ServerKey.Sign(Sha256Text.Hash(text))}";
    }
}

using Fairdice.Protocol;
using Xunit.Abstractions;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>LYING_GAMES sets how many mutated games each client meets in all, and LYING_SEED the first of them.</summary>
public sealed class MutatedGameTests(ITestOutputHelper output)
{
    private const int QuickGames = 1400;
    private const int Batch = 2000;
    private const int GamesForEachTable = 100;
    private const int FewestBlindGames = 40;

    private static readonly int First = Decimals.Read(Environment.GetEnvironmentVariable("LYING_SEED")) ?? 0;
    private static readonly int Total = Decimals.Read(Environment.GetEnvironmentVariable("LYING_GAMES")) ?? QuickGames;

    public static TheoryData<string> Games => [.. Recorder.Games.Keys];

    [Theory]
    [MemberData(nameof(Games))]
    public Task The_CSharp_client_believes_an_honest_server(string game) =>
        BelieveAsync(game, RunInCSharpAsync, Endings.Fair);

    [SkippableTheory]
    [MemberData(nameof(Games))]
    public Task The_JavaScript_client_believes_an_honest_server(string game) =>
        BelieveAsync(
            game,
            NodeClient.RunAsync,
            Terms.Parse(Recorder.Games[game])["rules"] is "story" or "liars" ? Endings.FairInPart : Endings.Fair
        );

    [Theory]
    [MemberData(nameof(Games))]
    public Task The_CSharp_client_calls_only_a_true_game_fair(string game) => CheckAsync(game, RunInCSharpAsync);

    [SkippableTheory]
    [MemberData(nameof(Games))]
    public Task The_JavaScript_client_calls_only_a_true_game_fair(string game) => CheckAsync(game, NodeClient.RunAsync);

    // A blind game costs as much as dozens of the others, so those make up the total and it comes on top.
    private static int CountOf(string game) =>
        IsBlind(game)
            ? Math.Max(FewestBlindGames, Total / 100)
            : Total / Recorder.Games.Keys.Count(other => !IsBlind(other));

    private static bool IsBlind(string game) => Terms.Parse(Recorder.Games[game])["deal"] == "blind";

    private static Task<List<Outcome>> RunInCSharpAsync(IEnumerable<Script> scripts) =>
        Task.FromResult(scripts.Select(CSharpClient.Run).ToList());

    private static async Task BelieveAsync(
        string game,
        Func<IEnumerable<Script>, Task<List<Outcome>>> run,
        string ifFair
    )
    {
        Twist[] twists = [Twist.None, Twist.None, Twist.None, Twist.BobCheats, Twist.BobLeaves];
        var seeds = Enumerable.Range(First + 1, Math.Max(2 * twists.Length, CountOf(game) / GamesForEachTable));
        var scripts = seeds
            .Select(seed => Recorder.Record(Recorder.Games[game], seed, twists[seed % twists.Length]))
            .ToList();
        foreach (var (script, outcome) in scripts.Zip(await run(scripts), (script, outcome) => (script, outcome)))
        {
            bool isFair = script.Receipt.Verdict == Verdict.Fair;
            Assert.True(outcome.Ending == (isFair ? ifFair : Endings.NotShownFair), Describe(script, outcome));
            Assert.Equal(script.AllSteps.Count() - 1, outcome.StoppedAt);
            Assert.True(!isFair || Truth.Holds(script, outcome, script), Describe(script, outcome));
        }
    }

    private static string Describe(Script script, Outcome outcome) =>
        $"{outcome.Ending} at step {outcome.StoppedAt}: {outcome.Message}\n"
        + string.Join('\n', script.Steps.Select((step, index) => $"{index} {WireText.Excerpt(step, 100)}"));

    private async Task CheckAsync(string game, Func<IEnumerable<Script>, Task<List<Outcome>>> run)
    {
        var liar = new Liar(Recorder.Games[game], tables: Math.Max(2, CountOf(game) / GamesForEachTable));
        var endings = new SortedDictionary<string, int>();
        foreach (int[] seeds in Enumerable.Range(First, CountOf(game)).Chunk(Batch))
        {
            var lies = seeds.Select(liar.Tell).ToList();
            var outcomes = await run(lies.Select(lie => lie.Told));
            Assert.Equal(lies.Count, outcomes.Count);
            foreach (var (lie, outcome) in lies.Zip(outcomes))
            {
                Judge(lie, outcome);
                endings[outcome.Ending] = endings.GetValueOrDefault(outcome.Ending) + 1;
            }
        }

        output.WriteLine($"{game}: {string.Join(", ", endings.Select(ending => $"{ending.Value} {ending.Key}"))}");
        Assert.True(
            endings.GetValueOrDefault(Endings.Fraud) > CountOf(game) / 4,
            "Most mutations should be lies that are caught."
        );
    }

    private static void Judge(Lie lie, Outcome outcome)
    {
        bool vouches = outcome.Ending is Endings.Fair or Endings.FairInPart;
        bool isFooled = vouches && !lie.Truths.Any(truth => Truth.Holds(lie.Told, outcome, truth));
        if (isFooled || outcome.Ending == Endings.Crash)
        {
            var changed = lie.Truths is [var truth, ..] ? lie.Told.Steps.Except(truth.Steps) : [];
            Assert.Fail($"Lie {lie.Seed} ({lie.Kind}) [{string.Join(" | ", changed)}]: {Describe(lie.Told, outcome)}");
        }
    }
}

using Fairdice.ClientLib.Tests.Lying;
using Fairdice.Engine;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Blind;

/// <summary>Bob cheats between Alice and Carol, who are honest, at an honest server.</summary>
public sealed class CheatingHolderTests
{
    public const string ForThree = "rules=take5 turn_count=2 stack_size=2 win_score=3 deck_size=11 deal=blind size=3";

    private static readonly Dictionary<string, Script> Games = Forgeries.All.ToDictionary(
        forgery => forgery.Key,
        forgery => new BlindRecorder(ForThree) { Bob = forgery.Value.Forge }.Play()
    );

    public static TheoryData<string> Cheats => [.. Forgeries.All.Keys];

    [Theory]
    [MemberData(nameof(Cheats))]
    public void The_table_names_the_cheat_and_the_verifier_agrees(string cheat)
    {
        var report = ReceiptVerifier.Verify(Games[cheat].File);

        Assert.Equal(Forgeries.All[cheat].Ending, $"{report.Receipt.Verdict.Word()} {report.Receipt.Reason}");
        Assert.True(report.IsSound);
        Assert.False(report.IsFair);
    }

    [SkippableTheory]
    [MemberData(nameof(BlindClients.Languages), MemberType = typeof(BlindClients))]
    public async Task An_honest_client_plays_its_part_to_the_end_and_calls_no_such_game_fair(string language)
    {
        foreach (var (script, outcome) in await BlindClients.RunAsync(language, Games.Values))
        {
            Assert.Equal((Endings.NotShownFair, ""), (outcome.Ending, outcome.Message));
            Assert.Equal(script.AllSteps.Count() - 1, outcome.StoppedAt);
            Assert.Subset(outcome.BlindSteps().ToHashSet(), script.OwnSteps().ToHashSet());
        }
    }

    [SkippableTheory]
    [MemberData(nameof(BlindClients.Languages), MemberType = typeof(BlindClients))]
    public async Task A_server_can_neither_hush_a_cheat_up_nor_put_the_blame_on_another(string language)
    {
        var cheated = Games["a false key for another's card"];
        var honest = new BlindRecorder(ForThree).Play();
        Script[] lies =
        [
            End(cheated, Verdict.Fraud, "carol (seat 3) gave a false key for position 1"),
            End(cheated, Verdict.Fail, "carol (seat 3) did not open its secret in time"),
            End(honest.Replace("result"), Verdict.Fraud, "carol (seat 3) made a false mix pass"),
        ];

        Assert.All(lies, lie => Assert.False(ReceiptVerifier.Verify(lie.File).IsSound));
        Assert.All(await BlindClients.RunAsync(language, lies), run => Assert.Equal(Endings.Fraud, run.Outcome.Ending));
    }

    [SkippableTheory]
    [MemberData(nameof(BlindClients.Languages), MemberType = typeof(BlindClients))]
    public async Task The_others_finish_whenever_a_player_hands_its_secret_over(string language)
    {
        var scripts = Enumerable
            .Range(0, 32)
            .Select(inputs => new BlindRecorder(ForThree, inputs) { BobLeavesAfter = inputs }.Play());

        var runs = await BlindClients.RunAsync(language, scripts);

        Assert.All(runs, run => Assert.Equal((Endings.Fair, ""), (run.Outcome.Ending, run.Outcome.Message)));
        Assert.Contains(runs, run =>
            run.Script.Steps.Contains("< shuffle 2") && run.Script.Steps.Contains("< passing 1 1 4")
        );
    }

    private static Script End(Script script, Verdict verdict, string reason) =>
        script
            .Replace("finish", $"finish {verdict.Word()} {reason}")
            .Forge(receipt => receipt with { Verdict = verdict, Reason = reason, Result = null });
}

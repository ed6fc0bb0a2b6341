using System.Text.RegularExpressions;
using Fairdice.ClientLib.Checking;
using Fairdice.ClientLib.Story;
using Fairdice.ClientLib.Testing;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Story;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using static Fairdice.ClientLib.Tests.Lying.NamedLies;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>The checks that no game of <see cref="Recorder.Games"/> reaches first, and honest play that looks like a lie.</summary>
public sealed class CheckerEdgeTests
{
    private const string Walk = """
        control $gloom {Sunny => Grim} = 100%
        @start => [Which way?]{Left=>@weather|Right=>@weather}
        random @weather => {Rain. @start|Sun. @start}
        """;

    private readonly InMemoryServer _server = new();

    [Fact]
    public void The_CSharp_client_refuses_terms_that_no_dice_table_has()
    {
        var outcome = CSharpClient.Run(Joined("rules=dice modulo=14 loaded=yes hash=sha256"));

        Assert.Contains("its terms are not those of any game", outcome.Message);
    }

    [Theory]
    [InlineData("rules=dice modulo=14 hash=md5")]
    [InlineData("rules=chess hash=sha256")]
    public void The_CSharp_client_does_not_commit_to_what_it_cannot_check(string terms)
    {
        var outcome = CSharpClient.Run(Joined(terms));

        Assert.Equal(Endings.NotShownFair, outcome.Ending);
        Assert.Contains("cannot check a table with", outcome.Message);
        Assert.Equal(["join request"], outcome.Sent.Select(sent => sent.Line));
    }

    [Fact]
    public void The_CSharp_client_catches_a_false_hand_as_soon_as_the_deal_is_unsealed()
    {
        var script = Game("take5").Replace("deal", "deal 1 2");

        Assert.Equal(script.IndexOf("unseal 1"), CSharpClient.Run(script).StoppedAt);
    }

    [Fact]
    public void The_CSharp_client_names_the_plug_in_that_it_lacks() =>
        Assert.Contains("load it with --games", CSharpClient.Run(Joined("rules=chess version=1 hash=sha256")).Message);

    [Fact]
    public void The_CSharp_client_catches_a_blind_card_that_is_refused_and_then_played()
    {
        var script = Game("blind take5").Rewrite("blind 1 seal", seal => ["error illegal-move no", seal]);

        Assert.Contains("played a card that it had refused", CSharpClient.Run(script).Message);
    }

    [Fact]
    public void The_CSharp_client_may_leave_a_lobby()
    {
        var script = Game("dice");
        string[] steps = [.. script.Steps.Take(script.IndexOf("id 1") + 1), "> closing", "< closed"];

        var outcome = CSharpClient.Run(script with { Steps = steps, File = null });

        Assert.Equal((Endings.NotShownFair, ""), (outcome.Ending, outcome.Message));
    }

    [Theory]
    [InlineData("result")]
    [InlineData("unseal")]
    public void The_CSharp_client_of_a_spectator_misses_a_line_that_only_the_receipt_has(string dropped)
    {
        var fraud = Assert.Throws<ServerFraudException>(() => Witnessed(Game("take5").Replace(dropped)));

        Assert.Contains($"where its receipt gives `{dropped}", fraud.Message);
    }

    [Fact]
    public void The_CSharp_client_believes_a_table_that_fails_as_the_house_begins_a_move() =>
        Assert.True(
            Witnessed(Game("rolls", Twist.BobLeaves).Rewrite("finish", finish => ["standin 2", finish])).IsSound
        );

    [Fact]
    public void The_CSharp_client_waits_for_digests_that_come_late()
    {
        var script = Game("dice");
        var digests = script
            .Steps.Where(step => step.StartsWith("< digest respond", StringComparison.Ordinal))
            .ToList();
        var late = script with { Steps = [.. script.Steps.Except(digests), .. digests] };

        Assert.Equal(Endings.Fair, CSharpClient.Run(late).Ending);
    }

    [Fact]
    public async Task The_CSharp_client_reveals_nothing_after_it_has_chosen_to_spectate()
    {
        var transcript = new Transcript();
        await using var ann = await _server.ConnectAsync("ann", transcript);
        await using var bob = await _server.ConnectAsync("bob");
        string game = await ann.NewTableAsync("topple", "width=2 height=2 board=random size=2 bots=0");
        var watching = await ann.JoinAsync(game).InTime();
        await watching.SendAsync("spectate").InTime();
        await using var cat = await _server.ConnectAsync("cat");
        var createBot = GameCatalog.Find("topple")!.FindHouseBot("random")!;

        await Task.WhenAll(bob.PlayAsync(game, createBot()), cat.PlayAsync(game, createBot())).InTime();

        var result = await watching.WaitForResultAsync().InTime();
        Assert.Equal((Verdict.Fair, false), (result.Verdict, result.IsProved));
        Assert.DoesNotContain($"> G {game} | P share", transcript.ToString());
    }

    [Fact]
    public async Task The_CSharp_client_counts_the_moves_of_the_story_that_it_goes_on_from()
    {
        await using var ann = await _server.ConnectAsync("ann");
        string first = await ann.NewTableAsync(
            "story",
            $"grammar={_server.PublishGrammar(Walk).Hash} gloom=0.2 solo=yes"
        );
        var begun = await ann.PlayAsync(first, new Walker(steps: 2)).InTime();

        string second = await ann.NewTableAsync("story", $"from={begun.Receipt!.Id} solo=yes");
        var goneOn = await ann.PlayAsync(second, new Walker(steps: 2)).InTime();

        Assert.True(goneOn.IsProved);
        Assert.Equal(["story 3", "story 4"], goneOn.Receipt!.Draws!.Select(draw => draw.Purpose));
    }

    [Fact]
    public async Task The_CSharp_client_catches_a_slider_that_it_had_left_at_its_default()
    {
        var options = _server.OptionsFor("ann") with
        {
            OpenLink = _ => Task.FromResult<Links.ILink>(new GloomyLink(_server.Open())),
        };
        await using var ann = await FairdiceClient.ConnectAsync(options);
        string game = await ann.NewTableAsync("story", $"grammar={_server.PublishGrammar(Walk).Hash} solo=yes");

        var fraud = await Assert.ThrowsAsync<ServerFraudException>(() => ann.PlayAsync(game, new Walker(1)).InTime());

        Assert.Contains("gloom=0.2", fraud.Message);
    }

    /// <summary>The lobby of another's table, whose seed fixes these terms.</summary>
    private static Script Joined(string terms)
    {
        string hash = Convert.ToHexString(Sha256Text.Hash(terms));
        return Game("dice")
            .Replace("terms", $"terms {terms}")
            .Rewrite("seed", seed => [Regex.Replace(seed, @"(?<=\^ )[0-9A-F]{64}", hash)]) with
        {
            Asked = null!,
        };
    }

    /// <summary>Checks at the end alone, as a spectator's client does.</summary>
    private static ReceiptReport Witnessed(Script script)
    {
        var witness = new Witness(KnownGames.Standard);
        foreach (string step in script.Steps.Where(step => step.StartsWith('<')))
        {
            witness.See(TableEventParser.Parse(step.AsSpan(2).Trim()));
        }

        return witness.CheckReceipt(script.File!, Script.ServerKey.PublicKey, seat: 1);
    }

    private sealed class Walker(int steps) : Bot<StoryView>
    {
        private int _taken;

        public override string ChooseMove(StoryView view) =>
            _taken++ < steps ? view.Choices[0].Expand(view.Choices[0].Options[0]) : "closing";
    }

    /// <summary>Adds a term to each request for a table.</summary>
    private sealed class GloomyLink(Links.ILink server) : Links.ILink
    {
        public ValueTask<string?> ReadAsync(CancellationToken cancellation) => server.ReadAsync(cancellation);

        public ValueTask WriteAsync(IReadOnlyList<string> lines, CancellationToken cancellation) =>
            server.WriteAsync([.. lines.Select(line => Regex.Replace(line, "^new .*", "$0 gloom=0.2"))], cancellation);

        public void Dispose() => server.Dispose();
    }
}

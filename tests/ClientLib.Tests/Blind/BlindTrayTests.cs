using Fairdice.ClientLib.Tests.Tray;
using Fairdice.Engine.Blind;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Tray;

namespace Fairdice.ClientLib.Tests.Blind;

public sealed class BlindTrayTests
{
    private readonly TrayWorld _world = new();
    private readonly WorldMember _ann;
    private readonly WorldMember _ben;

    public BlindTrayTests()
    {
        _ann = Join("ann");
        _ben = Join("ben");
    }

    public static TheoryData<string> Cheats =>
        [
            "cards swapped in the mix",
            "a doubled card",
            "a point on the twist",
            "a point of low order",
            "a false key for another's card",
            "another secret",
        ];

    [Fact]
    public void A_hand_is_known_to_its_holder_alone_until_the_audit_proves_it()
    {
        Do(_ann, "deck main standard joker*2 blind");
        var dealt = Do(_ann, "deal main ben 3");
        var turned = Do(_ben, "turn main 2");
        string[] hand = Faces(_ben.Stay.Board.Hand("main"));
        var shown = Do(_ben, $"show main {hand[0]}");
        Do(_ben, "discard main #2");
        string held = string.Join(
            '\n',
            [_world.State.ToJson(), .. _world.Rows.Values, .. _ben.Log.Where(line => line.StartsWith('>'))]
        );
        var audit = Do(_ann, "audit main");

        Assert.All(dealt.Cards, card => Assert.Null(card.Face));
        Assert.Equal(hand[..1], Faces(shown.Cards));
        Assert.True(audit.ProvesDeck);
        Assert.Equal([.. hand, .. Faces(turned.Cards)], Faces(audit.Cards));
        Assert.Equal(Faces(audit.Cards), Faces(_world.Ledger[^1].Cards));
        Assert.DoesNotContain(_ann.News.Concat(_ben.News), news => news is TrayEvent.Warned);

        var opening = _world
            .Ledger.Where(entry => entry.Name == "ben")
            .Select(entry => Act.Read(entry.Text))
            .OfType<BlindAct>()
            .Last();
        var secret = new BlindSecret(opening.Step!.Arguments[0]);
        Assert.Equal([1, 4, 5], Enumerable.Range(1, 54).Where(position => held.Contains(secret.KeyFor(position))));
        Assert.All([secret.Hex, secret.MixingKey, secret.ShuffleKey], hex => Assert.DoesNotContain(hex, held));
    }

    [Fact]
    public void A_crash_or_a_restart_at_any_moment_loses_nothing()
    {
        var random = new Random(1);
        Array.ForEach(["deck main 6 blind", "deal main ben 2", "turn main"], command => _ann.Ask(command));
        _ann.PassOneToServer();
        _world.Commit();
        var stagesCrashedIn = new HashSet<DeckStage>();
        for (int crashes = 0; crashes < 20; crashes++)
        {
            for (int lines = random.Next(12); lines > 0; lines--)
            {
                _world.Commit();
                _world.Members.ForEach(member => _ = member.PassOneToServer() | member.PassOneToClient());
            }

            stagesCrashedIn.Add(_world.State.Blinds.Find("main")!.Deck.Stage);
            _world.Crash(random);
            _ben.Start();
            _ann.Connect();
            Assert.Null(_ann.Failure ?? _ben.Failure);
        }

        _world.Settle();
        Assert.Contains(DeckStage.Passing, stagesCrashedIn);
        string[] hand = Faces(_ben.Stay.Board.Hand("main"));
        Assert.Equal(hand, Faces(Do(_ann, "audit main").Cards)[..2]);
    }

    [Fact]
    public void A_holder_who_leaves_hands_its_secret_over_and_a_newcomer_is_told_what_it_cannot_check()
    {
        Do(_ann, "deck main 6 blind");
        Do(_ann, "deal main ben 2");
        var cat = Join("cat");
        _ben.Step(_ben.Stay.Leave);
        _world.Settle();

        Assert.True(_ben.Stay.Ended.IsCompletedSuccessfully);
        Assert.Contains("the own software of one of ann and ben", Refusal(_ann, "deal main cat"));
        Assert.Contains("the own software of one of ann and ben", Refusal(cat, "turn main"));
        string[] turned = Faces(Do(_ann, "turn main 4").Cards);
        Assert.Equal(TrayEntryState.Unchecked, cat.Entries.Last().State);
        Assert.Equal(turned, Faces(cat.Entries.Last().Cards));
        Assert.Equal(["1", "2", "3", "4", "5", "6"], Faces(Do(_ann, "audit main").Cards).Order());
        Assert.False(cat.Entries.Last().ProvesDeck);
    }

    [Theory]
    [MemberData(nameof(Cheats))]
    public void A_cheat_is_named_by_every_member_and_by_the_verifier(string cheat)
    {
        PlayAgainst(Forgeries.All[cheat].Forge);

        Assert.All([_ann.Entries.Last(), _ben.Entries.Last(), _world.Ledger[^1]], entry =>
        {
            Assert.Contains("a false step bears the signature of mal.", $"{entry}");
            Assert.False(entry.ProvesDeck);
        });
    }

    [Fact]
    public void A_holder_who_will_not_open_is_named_by_a_second_audit()
    {
        PlayAgainst(Forgeries.All["a refusal to open"].Forge);

        var ending = Do(_ann, "audit main");

        Assert.Contains("not proved, for want of the secret of mal.", $"{ending}");
        Assert.False(ending.ProvesDeck || _world.Ledger[^1].ProvesDeck);
    }

    [Theory]
    [InlineData("a turn that nobody signed")]
    [InlineData("a request used twice")]
    [InlineData("a request in another's name")]
    [InlineData("a deal made into a turn")]
    [InlineData("a second pass")]
    [InlineData("an audit that nobody signed")]
    [InlineData("a shown card with another face")]
    public void A_member_stops_at_a_forged_entry_and_sends_nothing_more(string lie)
    {
        Do(_ann, "deck main 6 blind");
        string deal = Do(_ann, "deal main ann 1").Text.Split(" = ")[0];
        int sent = _ben.Log.Count(line => line.StartsWith('>'));
        _ann.Arrives = _ => false;
        _ann.Ask("show main #1");
        string show = _ann.Log[^1].Split(' ', 4)[3];

        var (name, text) = lie switch
        {
            "a turn that nobody signed" => ("ann", "turn main 1 = 2:?"),
            "a request used twice" => ("ann", $"{deal} = 2:?"),
            "a request in another's name" => ("ben", $"{deal} = 2:?"),
            "a deal made into a turn" => ("ann", $"{deal.Replace("deal main ann", "turn main")} = 2:?"),
            "a second pass" => ("ann", _ann.Entries.First(entry => entry.Text.Contains("/ mix")).Text),
            "an audit that nobody signed" => ("ann", $"audit main / {deal.Split(" / ")[1]} = opening"),
            _ => ("ann", $"{show} = 1:ace"),
        };
        Forge(_ben, name, text);

        Assert.IsType<ServerFraudException>(_ben.Failure);
        Assert.Equal(sent, _ben.Log.Count(line => line.StartsWith('>')));
    }

    private static string[] Faces(IEnumerable<TrayCard> cards) =>
        [.. cards.Select(card => Assert.IsType<string>(card.Face))];

    private WorldMember Join(string name)
    {
        var member = _world.Add(name);
        _world.Settle();
        return member;
    }

    private TrayEntry Do(WorldMember member, string command)
    {
        var asking = member.Ask(command);
        _world.Settle();
        Assert.Null(member.Failure);
        Assert.True(asking.IsCompleted, command);
        return asking.GetAwaiter().GetResult();
    }

    private string Refusal(WorldMember member, string command) =>
        Assert.Throws<RefusedException>(() => Do(member, command)).Message;

    private void Forge(WorldMember victim, string name, string text)
    {
        var head = _world.State.Head;
        var call = new TrayLine.Call(head.Number + 1, Header.WriteTime(_world.Now), name, text);
        var header = new Header(victim.TrayId, call.Number, head.Hash, call.Time, name, text, head.Next, []);
        victim.Hear($"{call.ToEvent()}");
        victim.Hear($"signed {call.Number} {head.Next} {TrayWorld.Key.Sign(header.ToBytes())}");
    }

    /// <summary>Mal is the last holder, and sends each step as the forgery has it.</summary>
    private void PlayAgainst(Forgery forge)
    {
        void Send(string line) => _world.Apply(new TableInput.Command("mal", TableCommandParser.Parse(line).Value!));

        Send("join request check");
        foreach (string command in (string[])["deck main 6 blind", "deal main ann 2", "audit main"])
        {
            _ann.Ask(command);
            for (_world.Settle(); _world.State.Blinds.Find("main") is { } play; _world.Settle())
            {
                var holder = BlindHolder.Of(play.Deck, "mal", new SecretSource(new byte[32]), seed: "");
                if (holder.OwedSteps() is not [var step, ..] || forge(step.Text, holder) is not { } forged)
                {
                    break;
                }

                Send($"blind main / {holder.Sign(forged)}");
            }
        }

        Assert.Null(_ann.Failure ?? _ben.Failure);
    }
}

using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Tray;

namespace Fairdice.ClientLib.Tests.Tray;

/// <summary>
/// The lies of a server that holds the key, each told to ann when ben has joined her. Each is also a transcript in
/// spec/lies/tray, for other clients' tests. With REWRITE_TRANSCRIPTS set, those are written afresh.
/// </summary>
public sealed class TrayLieTests
{
    private const string Fraud = "= fraud";

    private static readonly string Other = new('A', 64);

    private static readonly Dictionary<string, (string Note, string Outcome, Action<TrayLieTests> Tell)> Lies = new()
    {
        ["other-dice"] = ("The call is not for the dice that ann asked for.", Fraud, test =>
            test.Roll("1d20", "1d20-5")
        ),
        ["other-hidden-dice"] = ("A hidden roll's veil is not that of the dice that ann is told of.", Fraud, test =>
            test.Roll(
                line => line.StartsWith("call 3", StringComparison.Ordinal) ? $"{line[..^64]}{Other}" : line,
                "roll hidden d20"
            )
        ),
        ["signed-otherwise"] = ("The signature is for other dice than the call.", Fraud, test =>
            test.Resign(header => header with { Text = "roll 1d20-5" })
        ),
        ["other-previous"] = ("The header does not follow from ann's head.", Fraud, test =>
            test.Resign(header => header with { Previous = Other })
        ),
        ["other-server-secret"] = (
            "The server pledges another secret than the one that it had promised.",
            Fraud,
            test => test.Resign(header => header with { Pledges = [new("server", Other), .. header.Pledges.Skip(1)] })
        ),
        ["stranger"] = ("The header holds a pledge of someone who never joined.", Fraud, test =>
            test.Resign(header => header with { Pledges = [.. header.Pledges, new("zed", Other)] })
        ),
        ["own-roll-with-another-pledge"] = (
            "Ann's own roll holds a pledge in her name that the server made.",
            Fraud,
            test => test.Resign(header => header with { Pledges = [header.Pledges[0], new("ann", Other)] })
        ),
        ["fewer-secrets"] = (
            "The roll completes without ben's secret, though the header holds his pledge.",
            Fraud,
            test => test.Roll(line => line.StartsWith("revealed 3 ben", StringComparison.Ordinal) ? null : line)
        ),
        ["other-secret"] = ("A secret does not match its pledge.", Fraud, test =>
            test.Roll(line =>
                line.StartsWith("revealed 3 server", StringComparison.Ordinal) ? $"{line[..^64]}{Other}" : line
            )
        ),
        ["other-total"] = ("The total does not follow from the secrets.", Fraud, test =>
            test.Roll(line => line.StartsWith("total 3", StringComparison.Ordinal) ? "total 3 0 [0]" : line)
        ),
        ["void-after-total"] = ("A complete roll is declared void.", Fraud, test => test.VoidAfterTotal()),
        ["void-of-an-outsider"] = ("The void blames someone who was not in the roll.", Fraud, test =>
            test.Roll(line => line.StartsWith("revealed 3 server", StringComparison.Ordinal) ? "void 3 zed" : line)
        ),
        ["faked-crash"] = (
            "The server sees ann's secret, drops her connection, and comes back with an older head.",
            Fraud,
            test => test.FakeCrash(restartsAnn: false, forks: false)
        ),
        ["faked-crash-and-restart"] = ("The same, while ann's program restarts with its state file.", Fraud, test =>
            test.FakeCrash(restartsAnn: true, forks: false)
        ),
        ["fork"] = (
            "After seeing ann's secret, the server makes other entries behind her back, and has a later head.",
            Fraud,
            test => test.FakeCrash(restartsAnn: false, forks: true)
        ),
        ["other-history"] = ("The history of a gap has another total.", Fraud, test => test.LieInHistory()),
        ["other-unhiding"] = ("An unhidden roll has other dice than it hid.", Fraud, test => test.LieInUnhiding()),
        ["quiet-removal"] = ("Ann is let go with no entry.", Fraud, test => test._ann.Hear("closing")),
        ["left-out"] = ("Ann pledges for ben's roll, and is left out.", "= warning leftout 3", test =>
            test.Ignore("pledge")
        ),
        ["blamed"] = ("Ann reveals, and the void names her.", "= warning blamed 3", test => test.Ignore("reveal")),
        ["impersonated"] = ("A move stands in ann's name that she did not send.", "= warning impersonated 3", test =>
            test.Forge()
        ),
        ["overdue"] = ("The server has all of the secrets, and says nothing.", "= warning overdue 3", test =>
            test.SitOnRoll()
        ),
        ["cards-other-hand"] = ("Ann is told another face than the one that her card's veil hides.", Fraud, test =>
            test.Deal(ChangeHand)
        ),
        ["cards-no-hand"] = ("Ann is dealt a card, and not told it.", Fraud, test =>
            test.Deal(line => IsHand(line) ? null : line)
        ),
        ["cards-other-hand-on-return"] = ("Ann comes back, and is told another hand.", Fraud, test =>
            test.ChangeHandOnReturn()
        ),
        ["cards-other-count"] = ("Ann asks for two cards to be turned, and the call is for one.", Fraud, test =>
            test.TurnFewer()
        ),
        ["cards-from-the-bottom"] = ("The card that is turned is not the top one.", Fraud, test =>
            test.AfterDeal(deck => [("ben", $"turn main 1 = 9:{deck.FaceAt(9)}")])
        ),
        ["cards-swapped"] = ("Ben shows another card than the one that he was dealt.", Fraud, test =>
            test.AfterDeal(deck => [("ben", $"show main #2 = 2:{deck.FaceAt(9)}:{deck.HandAt(2).Salt}")])
        ),
        ["cards-of-another"] = ("Ben shows ann's card.", Fraud, test =>
            test.AfterDeal(deck => [("ben", $"show main #1 = 1:{deck.FaceAt(1)}:{deck.HandAt(1).Salt}")])
        ),
        ["cards-played-twice"] = ("Ben shows a card that he has discarded.", Fraud, test =>
            test.AfterDeal(deck =>
                [("ben", "discard main #2"), ("ben", $"show main #2 = 2:{deck.FaceAt(2)}:{deck.HandAt(2).Salt}")]
            )
        ),
        ["cards-stacked-deal"] = ("Ben is dealt a card of the server's choice, which he never shows.", Fraud, test =>
            test.AfterDeal(_ => [("ben", $"deal main ben 1 = 3:?:{Other}"), test.Audit()])
        ),
        ["cards-stacked-turn"] = ("The card that is turned is of the server's choice.", Fraud, test =>
            test.AfterDeal(deck => [("ben", $"turn main 1 = 3:{deck.FaceAt(9)}"), test.Audit()])
        ),
        ["cards-other-secret"] = ("The audit opens another secret than the one that the server pledged.", Fraud, test =>
            test.AfterDeal(_ => [("ben", $"audit main = {Other}")])
        ),
        ["cards-no-audit"] = ("The tray closes with a deck unproved.", Fraud, test =>
            test.AfterDeal(_ => [("server", "close")])
        ),
        ["seal-other-choice"] = ("Ben unseals another choice than the one that he sealed.", Fraud, test =>
            test.Enter(test.Seal("ben", "cat"), test.Seal("cat", "ben"), ("ben", $"unseal bid {Other} paper"))
        ),
        ["seal-copied"] = ("Cat copies ben's seal, and then its opening.", Fraud, test =>
            test.Enter(
                test.Seal("ben", "cat"),
                ("cat", test.Seal("ben", "ben").Text),
                ("cat", $"unseal bid {Other} rock")
            )
        ),
        ["seal-opened-early"] = ("Ben's choice is opened while cat is not yet bound to one.", Fraud, test =>
            test.Enter(test.Seal("ben", "cat"), ("ben", $"unseal bid {Other} rock"))
        ),
        ["seal-changed"] = ("Ben seals a second time.", Fraud, test =>
            test.Enter(test.Seal("ben", "ann"), ("ben", $"sealed bid {Other} ann"))
        ),
    };

    private readonly TrayWorld _world = new();
    private readonly WorldMember _ann;
    private readonly WorldMember _ben;

    public TrayLieTests()
    {
        _ann = _world.Add("ann");
        _world.Settle();
        _ben = _world.Add("ben");
        _world.Settle();
    }

    public static TheoryData<string> Names => [.. Lies.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_member_catches_the_lie(string name)
    {
        var (note, outcome, tell) = Lies[name];
        tell(this);
        _world.Settle();

        Assert.Equal(outcome, _ann.Log.Last(line => line[0] == '='));
        Assert.True(outcome == Fraud ? _ann.Log[^1] == Fraud : _ann.Failure is null);
        string path = Repository.PathOf($"spec/lies/tray/{name}.txt");
        string transcript = string.Concat(_ann.Log.Prepend($"; {note}").Select(line => $"{line}\n"));
        if (Environment.GetEnvironmentVariable("REWRITE_TRANSCRIPTS") is not null)
        {
            File.WriteAllText(path, transcript);
        }

        Assert.Equal(File.ReadAllText(path), transcript);
    }

    [Fact]
    public void A_member_who_has_caught_a_lie_reveals_nothing_more_even_after_a_restart()
    {
        Roll("1d20", "1d20-5");
        int caughtAt = _ann.Log.Count;
        _ann.Tamper = line => [line];
        _ann.Start();
        _ = _ben.Ask("roll d6");
        _world.Settle();

        Assert.IsType<ServerFraudException>(_ann.Failure);
        Assert.DoesNotContain(_ann.Log.Skip(caughtAt), line => line[0] == '>');
    }

    [Fact]
    public void A_member_does_not_reveal_for_a_roll_that_lacks_a_needed_pledge()
    {
        _ben.Arrives = line => !line.StartsWith("pledge", StringComparison.Ordinal);
        _ = _ben.Ask("roll d6");
        _world.Settle();
        _world.Wait(30);
        _world.Settle();

        Assert.Equal(["server", "ann"], _world.Ledger[2].Contributors);
        Assert.DoesNotContain(_ann.Log, line => line.StartsWith("> reveal", StringComparison.Ordinal));
    }

    [Fact]
    public void A_move_that_was_made_while_a_roll_was_open_is_marked()
    {
        _ben.Arrives = line => !line.StartsWith("reveal", StringComparison.Ordinal);
        _ = _ann.Ask("roll d6");
        _ = _ann.Ask("move e2e4");
        _world.Settle();

        Assert.Equal([3], _ann.Entries.Last().OpenRolls);
    }

    [Fact]
    public void A_choice_stays_with_its_member_until_all_are_bound_and_is_opened_after_a_restart()
    {
        _ = _ann.Ask("seal bid ben = rock");
        _world.Settle();
        _ann.Drop();
        Assert.DoesNotContain(_ann.Log, line => line[0] == '>' && line.Contains("rock", StringComparison.Ordinal));

        _ = _ben.Ask("seal BID Ann = paper");
        _world.Settle();
        _ann.Start();
        _world.Settle();

        var round = Assert.Single(_ben.Entries.Last().Rounds);
        Assert.Equal(("rock", "paper"), (round.Choices["ann"], round.Choices["ben"]));
    }

    [Fact]
    public void A_seal_that_is_entered_among_other_members_is_never_opened()
    {
        _ann.Arrives = _ => false;
        _ = _ann.Ask("seal bid ben = rock");
        string veil = _ann.Log[^1].Split(' ')[^2];
        Enter(("ann", $"sealed bid {veil} cat"), Seal("cat", "ann"));

        Assert.Contains("= warning impersonated 3", _ann.Log);
        Assert.DoesNotContain(_ann.Log, line => line.Contains("unseal", StringComparison.Ordinal));
    }

    private static bool IsHand(string line) => line.StartsWith("hand ", StringComparison.Ordinal);

    private static string ChangeHand(string line) => IsHand(line) ? $"hand main 1 99 {line[^64..]}" : line;

    private void Deal(Func<string, string?> change)
    {
        _ann.Tamper = line => change(line) is { } changed ? [changed] : [];
        Array.ForEach(["deck main 9", "deal main ann", "deal main ben"], command => _ben.Ask(command));
        _world.Settle();
    }

    private void ChangeHandOnReturn()
    {
        Deal(line => line);
        _ann.Tamper = line => [ChangeHand(line)];
        _ann.Connect();
    }

    private void TurnFewer()
    {
        Deal(line => line);
        Roll(
            line => line.StartsWith("call", StringComparison.Ordinal) ? line.Replace("main 2", "main 1")[..^4] : line,
            "turn main 2"
        );
    }

    private void AfterDeal(Func<ServerShuffle, (string Name, string Text)[]> entries)
    {
        Deal(line => line);
        var state = _world.State;
        Enter(entries(new ServerShuffle(_world.Table.Id, state.Board.Decks[0], state.DeckSecrets[3])));
    }

    private (string Name, string Text) Audit() => ("ben", $"audit main = {_world.State.DeckSecrets[3]}");

    private (string Name, string Text) Seal(string name, string with) =>
        (name, $"sealed bid {Formulas.Seal(_world.Table.Id, Other, name, "bid", "rock")} {with}");

    /// <summary>Signs entries of the server's own making for ann. Only the last may be one that she can catch.</summary>
    private void Enter(params (string Name, string Text)[] entries)
    {
        var head = _world.State.Head;
        foreach (var (name, text) in entries)
        {
            Assert.Null(_ann.Failure);
            var header = new Header(
                _world.Table.Id,
                head.Number + 1,
                head.Hash,
                Header.WriteTime(_world.Now),
                name,
                text,
                head.Next,
                []
            );
            var lines = header.ToSigningLines(TrayWorld.Key.Sign(header.ToBytes())).Prepend(header.ToCall());
            lines.ToList().ForEach(line => _ann.Hear($"{line.ToEvent()}"));
            head = header.ToHead();
        }
    }

    private void Roll(string from, string to) => Roll(line => line.Replace(from, to));

    private void Roll(Func<string, string?> change, string command = "roll d20")
    {
        _ann.Tamper = line => change(line) is { } changed ? [changed] : [];
        _ = _ann.Ask(command);
        _world.Settle();
    }

    private void Resign(Func<Header, Header> change)
    {
        _ann.Tamper = line =>
        {
            switch (TrayParser.ReadLine(TableEventParser.Parse(line)))
            {
                case TrayLine.Pledged:
                    return [];
                case TrayLine.Signed signed:
                    var header = change(Header.Read(Certificate.Read(_world.Rows[signed.Number]).Header)!);
                    return header
                        .ToSigningLines(TrayWorld.Key.Sign(header.ToBytes()))
                        .Select(lie => $"{lie.ToEvent()}");
                default:
                    return [line];
            }
        };
        _ = _ann.Ask("roll d20");
        _world.Settle();
        Assert.DoesNotContain(_ann.Log, line => line.StartsWith("> reveal", StringComparison.Ordinal));
    }

    private void VoidAfterTotal()
    {
        Roll(line => line);
        _ann.Hear("void 3 ben");
    }

    private void FakeCrash(bool restartsAnn, bool forks)
    {
        int before = _world.Steps;
        Roll(line =>
            line.StartsWith("revealed", StringComparison.Ordinal) || line.StartsWith("total", StringComparison.Ordinal)
                ? null
                : line
        );
        _world.RestartAt(before);
        _ann.Tamper = line => [line];
        if (forks)
        {
            _world.Apply(new TableInput.Command("ben", new Move("move", "one")));
            _world.Apply(new TableInput.Command("ben", new Move("move", "two")));
        }

        (restartsAnn ? _ann.Start : (Action)_ann.Connect)();
    }

    private void LieInHistory()
    {
        _ann.Drop();
        _ = _ben.Ask("roll d6");
        _world.Settle();
        _ann.Tamper = line => [line.StartsWith("past total", StringComparison.Ordinal) ? "past total 3 0 [0]" : line];
        _ann.Connect();
    }

    private void LieInUnhiding()
    {
        _ann.Tamper = line => [line.Replace("roll 1d20", "roll 1d20+5")];
        _ = _ben.Ask("roll hidden d20");
        _world.Settle();
        _ = _ben.Ask("unhide 3");
    }

    private void Ignore(string verb)
    {
        _ann.Arrives = line => !line.StartsWith(verb, StringComparison.Ordinal);
        _ = _ben.Ask("roll d6");
        _world.Settle();
        _world.Wait(30);
    }

    private void Forge() => _world.Apply(new TableInput.Command("ann", new Move("move", "I resign")));

    private void SitOnRoll()
    {
        Roll(line =>
            line.StartsWith("revealed", StringComparison.Ordinal) || line.StartsWith("total", StringComparison.Ordinal)
                ? null
                : line
        );
        _ann.Step(() => _ann.Stay.LookAtClock(_world.Now));
        _ann.Log.Add("@ wait 120");
        _ann.Step(() => _ann.Stay.LookAtClock(_world.Now.AddSeconds(120)));
    }
}

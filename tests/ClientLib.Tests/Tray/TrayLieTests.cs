using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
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

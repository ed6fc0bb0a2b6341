using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Tray;

/// <summary>One evening at a tray, in which a seed decides who rolls, who comes and goes, and what breaks when.</summary>
internal sealed class TraySimulation
{
    private const int Steps = 900;

    private static readonly string[] People = ["ann", "Ben", "cat", "dan"];
    private static readonly string[] Rolls =
    [
        "roll d20+4",
        "roll 3#4d6kh3",
        "roll 2d6!; pick:2:9",
        "roll hidden d100",
        "move",
    ];

    private readonly Random _random;
    private readonly bool _takesBack;
    private readonly List<(string Words, Task<TrayEntry> Outcome)> _asked = [];

    /// <param name="seed">Decides everything.</param>
    /// <param name="takesBack">Whether the server now and then fakes a crash, and goes back on what it has signed.</param>
    public TraySimulation(int seed, bool takesBack = false)
    {
        _random = new Random(seed);
        _takesBack = takesBack;
        World = new TrayWorld(seed, _random.Next(4) == 0 ? "need=all" : "");
    }

    public TrayWorld World { get; }

    public void Play()
    {
        World.Add(People[0]);
        for (int step = 0; step < Steps; step++)
        {
            var member = World.Members[_random.Next(World.Members.Count)];
            if (_random.Next(100) < 88)
            {
                PassLines(member);
            }
            else if (_random.Next(3) > 0)
            {
                Behave(member);
            }
            else
            {
                Break(member);
            }
        }
    }

    /// <summary>Lets everyone come back and finish, closes the tray, and checks what an honest server promises.</summary>
    public List<TrayEntry> FinishHonestly()
    {
        for (int wait = 0; wait < 20; wait++)
        {
            World.Members.ForEach(ComeBack);
            World.Settle();
            World.Wait(30);
        }

        _ = World.Members[0].Ask("close");
        World.Settle();
        var ledger = World.Ledger;
        Assert.Equal("close", ledger[^1].Text);
        World.Members.ForEach(member => CheckMember(member, ledger));
        CheckEachWasMadeOnce(ledger);
        return ledger;
    }

    private static void CheckMember(WorldMember member, List<TrayEntry> ledger)
    {
        Assert.True(member.Stay.Ended.IsCompleted, $"{member.Name} never saw the end.");
        Assert.True(
            member.Failure?.Message.Contains("closed or removed it") != false,
            $"{member.Name}: {member.Failure}\n{string.Join('\n', member.Log.TakeLast(150))}"
        );
        int forged = member.Log.FindIndex(line => line.StartsWith("= warning impersonated", StringComparison.Ordinal));
        Assert.True(forged < 0, string.Join('\n', member.Log.Take(forged + 1).TakeLast(60)));
        foreach (var seen in member.Entries.Where(entry => !entry.WasHidden))
        {
            var truth = ledger[seen.Number - 1];
            bool isDeal = seen.Text.StartsWith("deal ", StringComparison.Ordinal);
            Assert.Equal(truth.ToString(), (seen with { OpenRolls = [], Cards = isDeal ? [] : seen.Cards }).ToString());
            Assert.Equal(seen.Contributors.Contains(member.Name), seen.HasMySecret);
        }

        CheckHands(member, ledger);
        var hiddenToOthers = ledger.Where(entry => entry.State == TrayEntryState.Hidden && entry.Name != member.Name);
        Assert.DoesNotContain(member.Log, line => hiddenToOthers.Any(entry => IsAbout(line, entry.Number)));
    }

    /// <summary>Each card that a member was ever told is one that the ledger deals to it, with that face.</summary>
    private static void CheckHands(WorldMember member, List<TrayEntry> ledger)
    {
        var dealt = ledger
            .Select(entry => Act.Read(entry.Text))
            .OfType<BoardAct.Deal>()
            .Where(deal => Names.Same(deal.To, member.Name))
            .SelectMany(deal => deal.Notes.Select(note => note.Proof))
            .ToHashSet();
        foreach (string[] hand in member.Log.Select(line => line.Split(' ')).Where(words => words is ["<", "hand", ..]))
        {
            Assert.Contains(Formulas.Veil(member.TrayId, salt: hand[5], text: hand[4]), dealt);
        }
    }

    private static bool IsAbout(string line, int hidden) =>
        line.Replace("past ", "").Split(' ') is ["<", "hidden" or "secret" or "total", var k, ..] && k == $"{hidden}";

    private static void ComeBack(WorldMember member)
    {
        if (member.Stay.Ended.IsCompleted && member.Failure is not ServerFraudException)
        {
            member.Start();
        }
        else if (!member.IsConnected)
        {
            member.Connect();
        }
    }

    private void CheckEachWasMadeOnce(List<TrayEntry> ledger)
    {
        foreach (var (words, outcome) in _asked)
        {
            var made = ledger.FindAll(entry => entry.Text.EndsWith(words, StringComparison.Ordinal));
            Assert.InRange(made.Count, 0, 1);
            if (outcome is { IsCompletedSuccessfully: true, Result.WasHidden: false })
            {
                Assert.Equal(Assert.Single(made).Number, outcome.Result.Number);
            }

            Assert.False(outcome.IsFaulted && made.Count > 0, $"{words} was refused, and made all the same.");
        }
    }

    private void PassLines(WorldMember member)
    {
        World.Commit();
        for (int lines = _random.Next(8); lines > 0; lines--)
        {
            member.PassOneToClient();
        }

        member.PassOneToServer();
    }

    private void Behave(WorldMember member)
    {
        switch (_random.Next(22))
        {
            case 0 or 1 when World.Members.Count < People.Length:
                World.Add(People[World.Members.Count]);
                break;
            case < 6 when !member.IsConnected || member.Stay.Ended.IsCompleted:
                ComeBack(member);
                break;
            case 6:
                member.Step(member.Stay.Leave);
                break;
            case 7 when member.Entries.LastOrDefault(entry => entry.WasHidden && entry.Name == member.Name) is { } own:
                _ = member.Ask($"unhide {own.Number}");
                break;
            case 8 when member.Name == "ann":
                _ = member.Ask($"remove {People[_random.Next(1, People.Length)]}");
                break;
            case >= 14:
                _ = member.Ask(BoardCommand(member));
                break;
            default:
                string words = $"# number {_asked.Count}.";
                _asked.Add((words, member.Ask($"{Rolls[_random.Next(Rolls.Length)]} {words}")));
                break;
        }
    }

    private string BoardCommand(WorldMember member)
    {
        string other = World.Members[_random.Next(World.Members.Count)].Name;
        var held = member.Stay.Board.Hand("d");
        return _random.Next(12) switch
        {
            0 or 1 => "deck d standard",
            2 => "turn d 2",
            3 => "audit d",
            4 => "drop r",
            5 or 6 or 7 => $"seal r {(member.Name == "ann" ? "ben" : "ann")} = {_random.Next(100)}",
            8 or 9 when held.Count > 0 => $"{(_random.Next(2) == 0 ? "show" : "discard")} d {held[^1]}",
            _ => $"deal d {other} 3",
        };
    }

    private void Break(WorldMember member)
    {
        switch (_random.Next(10))
        {
            case 0:
                member.Drop();
                break;
            case 1:
                member.Cut();
                break;
            case 2 when member.Failure is not ServerFraudException:
                member.Start();
                break;
            case 3 or 4:
                Crash();
                break;
            case 5:
                World.Wait(31);
                break;
            default:
                World.Wait(_random.NextDouble() * 3);
                break;
        }
    }

    private void Crash()
    {
        if (_takesBack)
        {
            World.RestartAt(Math.Max(0, World.Steps - _random.Next(12)));
        }
        else
        {
            World.Crash(_random);
        }

        World.Members.Where(_ => _random.Next(4) > 0).ToList().ForEach(ComeBack);
    }
}

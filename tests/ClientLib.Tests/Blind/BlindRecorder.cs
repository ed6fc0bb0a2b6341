using Fairdice.ClientLib.Checking;
using Fairdice.ClientLib.Tests.Lying;
using Fairdice.Engine.Blind;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Take5;
using Fairdice.Engine.Take5.Blind;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tests.Blind;

/// <summary>What a cheat signs in place of a true step, or null to send nothing more.</summary>
internal delegate string? Forgery(string step, BlindHolder holder);

/// <summary>Plays blind Take 5 through the real engine, and writes down Alice's side of it.</summary>
internal sealed class BlindRecorder
{
    private static readonly string[] Cast = ["alice", "bob", "carol"];

    private readonly string _asked;
    private readonly int _seed;
    private readonly Random _random;
    private readonly Table _table;
    private readonly List<string> _steps = [];
    private readonly List<BlindPlayer> _players = [];
    private readonly HashSet<int> _silent = [];
    private DateTimeOffset _now = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private BlindTake5Rules _rules = null!;
    private Match _mirror = null!;
    private string _sharedText = "";

    public BlindRecorder(string asked, int seed = 1, int branch = 0)
    {
        _asked = asked;
        _seed = seed;
        _random = new Random((seed * 1000) + branch);
        _table = new Table(new TableSetup("t1", Names.House, RootOf("server")) { Maker = "alice" });
    }

    public Forgery Bob { get; init; } = (step, _) => step;

    /// <summary>After how many inputs of the play Bob hands his secret over.</summary>
    public int? BobLeavesAfter { get; init; }

    public bool HasImpostor { get; init; }

    public static Script Record(string asked, int seed, Twist twist, int branch) =>
        new BlindRecorder(asked, seed, branch)
        {
            Bob = twist == Twist.BobCheats ? Forgeries.FalseKey : (step, _) => step,
            BobLeavesAfter = twist == Twist.BobLeaves ? seed * 7 % 20 : null,
            HasImpostor = twist == Twist.Impostor,
        }.Play();

    public Script Play()
    {
        Seat(Terms.Parse(_asked));
        for (int inputs = 0; _table.Stage != Stage.Closed; inputs++)
        {
            _players[1].IsLeaving = inputs >= BobLeavesAfter;
            Action[] choices =
            [
                .. Enumerable.Range(1, _players.Count).Except(_silent).Select(ChoiceOf).OfType<Action>(),
            ];
            bool dawdles = _rules.Awaited.All(seat => _rules.StandInMove(seat) is not null) && _random.Next(10) == 0;
            var next = choices.Length == 0 || dawdles ? LetTimePass : choices[_random.Next(choices.Length)];
            next();
        }

        return new Script(_asked, RootOf("alice"), _steps, ReceiptFile.Sign(_table.Receipt!, Script.ServerKey));
    }

    private byte[] RootOf(string name) => Sha256Text.Hash($"{name} {_seed}");

    private SecretSource SourceOf(int seat) =>
        new(Script.Extract(RootOf(seat == 1 && HasImpostor ? "impostor" : Cast[seat - 1])));

    private void Seat(Terms terms)
    {
        Apply(new TableInput.OpenHouse(Take5Game.Rules, terms.Without("rules"), FillWithBots: false, null));
        int size = Decimals.Read(terms["size"])!.Value;
        var observer = new TableObserver("t1", GameCatalog.Find);
        _table.History.SeenBy(new Viewer(Audience.Watchers)).ForEach(observer.See);
        _sharedText = observer.Seed!;
        _rules = new BlindTake5Rules(Take5Terms.Read(terms).Value!, SharedText.IdOf(_sharedText), size);
        _mirror = new Match(_rules, (_, _) => { }, () => { });
        _mirror.Start();

        // A client's first request is a plain one.
        _steps.Add($"< {_table.Apply(new TableInput.Command("alice", new TableCommand.JoinRequest()), _now).Refusal}");
        for (int seat = 1; seat <= size; seat++)
        {
            Send(seat, new TableCommand.JoinRequest(JoinMode.Checking));
            Send(seat, new TableCommand.Commit(new SeatSecrets(SourceOf(seat), observer).DigestFor(1)));
            _players.Add(new BlindPlayer(_rules, seat, SourceOf(seat), _sharedText));
        }

        var digests = _table.Apply(new TableInput.Command("alice", new TableCommand.DigestRequest()), _now).Answers!;
        _steps.AddRange(digests.Select(line => $"< {line}"));
    }

    private Action? ChoiceOf(int seat)
    {
        var player = _players[seat - 1];
        if (player.Duty is not null)
        {
            return () => Move(seat, player.OwedMoves()[0]);
        }

        return _rules.DutyOf(seat) switch
        {
            "seal" => () => Type(seat, $"card {player.Hand![_random.Next(player.Hand.Count)]}"),
            "stack" => () => Type(seat, $"stack {"ABCD"[_random.Next(4)]}"),
            _ => null,
        };
    }

    private void Type(int seat, string text)
    {
        if (seat == 1)
        {
            _steps.Add($"> {text}");
        }

        Move(seat, _players[seat - 1].Prepare((Move)TableCommandParser.Parse(text).Value!).Value!);
    }

    private void Move(int seat, Move move)
    {
        if ((seat == 2 ? Forge(move) : move) is not { } sent)
        {
            _silent.Add(seat);
            return;
        }

        Send(seat, sent);
        Assert.Null(_mirror.Apply(seat, sent));
        if (_players[seat - 1].HasLeft && _table.Stage != Stage.Closed)
        {
            Send(seat, new TableCommand.Closing());
        }
    }

    private Move? Forge(Move move)
    {
        if (BlindStep.Read(move.Arguments).Value is not { } step)
        {
            return move;
        }

        var holder = BlindHolder.Of(_rules.Round.Deck, "2", SourceOf(2), _sharedText);
        return Bob(step.Text, holder) is { } text ? move with { Arguments = holder.Sign(text).ToString() } : null;
    }

    private void LetTimePass()
    {
        int from = _table.History.Count;
        _now = _table.Deadline!.Value;
        Apply(new TableInput.Tick());
        foreach (var late in _table.History.SeenBy(new Viewer(Audience.Watchers), from).OfType<TableEvent.StandIn>())
        {
            Assert.Null(_mirror.Apply(late.Seat, _rules.StandInMove(late.Seat)!));
        }

        // Alice's client answers `late` at once.
        if (_table.Stage != Stage.Closed && _players[0].OverdueFace is { } lowest)
        {
            Move(1, _players[0].Prepare(new Move("card", Decimals.Write(lowest))).Value!);
        }
    }

    private void Send(int seat, TableCommand message) => Apply(new TableInput.Command(Cast[seat - 1], message));

    private void Apply(TableInput input)
    {
        int from = _table.History.Count;
        Assert.Null(_table.Apply(input, _now).Refusal);
        Assert.Null(_table.Fault);
        _steps.AddRange(_table.History.SeenBy(_table.ViewerOf("alice"), from).Select(line => $"< {line}"));
    }
}

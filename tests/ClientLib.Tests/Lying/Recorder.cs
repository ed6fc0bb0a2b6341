using System.Collections.Concurrent;
using Fairdice.ClientLib.Checking;
using Fairdice.ClientLib.Story;
using Fairdice.ClientLib.Testing;
using Fairdice.ClientLib.Tests.Blind;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Take5;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tests.Lying;

internal enum Twist
{
    None,

    /// <summary>The server plays Alice's seat with a secret of its own.</summary>
    Impostor,
    BobCheats,

    /// <summary>Bob leaves when he owes his second secret, or at a dice table his first.</summary>
    BobLeaves,
}

/// <summary>Plays a game through the real engine, and writes down Alice's side of it.</summary>
internal sealed class Recorder
{
    private const int RollsInAGame = 3;

    private const string Coin = """
        players 2
        random @start => {@call}
        #2 @call => [Heads or tails?]{Heads=>Heads! @flip|Tails=>Tails! @flip}
        random @flip => {The coin shows heads. @reply|The coin shows tails. @reply}
        #1 @reply => [And you?]{Cheer=>@word $words =?; @word|Sigh=>@word}
        random @word => {Well.|So.}
        """;

    private static readonly InMemoryServer Documents = new();
    private static readonly ConcurrentDictionary<(string, int, Twist, int), Script> Recorded = new();

    private readonly Table _table;
    private readonly Random _random;
    private readonly Twist _twist;
    private readonly List<Actor> _actors;
    private readonly List<string> _steps = [];
    private DateTimeOffset _now = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private int _rolls;

    private Recorder(Terms asked, int seed, int branch, Twist twist)
    {
        _random = new Random((seed * 1000) + branch);
        _twist = twist;
        _table = new Table(
            new TableSetup("t1", Names.House, RootOf("server", seed)) { Maker = "alice", Games = Known }
        );
        Actor[] cast =
        [
            new("alice", RootOf(twist == Twist.Impostor ? "impostor" : "alice", seed)),
            new("bob", RootOf("bob", seed)),
            new("carol", root: null),
        ];
        _actors = [.. cast.Take(Decimals.Read(asked["size"]) ?? 2)];
        var resolved = Known.Resolve(asked["rules"]!, asked.Without("rules"), Documents).Value!;
        Apply(new TableInput.OpenHouse(asked["rules"]!, resolved.Terms, FillWithBots: false, resolved.Attachments));
    }

    public static KnownGames Known { get; } = KnownGames.With([new Liars.LiarsDice()]);

    /// <summary>Short games that between them have every kind of line.</summary>
    public static IReadOnlyDictionary<string, string> Games { get; } =
        new Dictionary<string, string>
        {
            ["dice"] = "rules=dice modulo=14 size=3",
            ["rolls"] = "rules=rolls size=2",
            ["take5"] = "rules=take5 turn_count=2 stack_size=2 win_score=3 deck_size=24 size=2",
            ["take5 for three"] = "rules=take5 turn_count=3 stack_size=2 win_score=1 deck_size=16 size=3",
            ["blind take5"] = "rules=take5 turn_count=2 stack_size=2 win_score=1 deck_size=8 deal=blind size=2",
            ["topple"] = "rules=topple width=2 height=2 board=random size=2",
            ["coin"] = $"rules=story grammar={Documents.PublishGrammar(Coin).Hash}",
            ["secret choices"] = "rules=story grammar=split",
            ["a plug-in"] = "rules=liars dice=2 size=2",
        };

    private Actor Alice => _actors[0];

    private bool IsRolls => Alice.Table.Terms["rules"] == "rolls";

    /// <param name="asked">One of <see cref="Games"/>, or other words.</param>
    /// <param name="seed">Fixes every secret.</param>
    /// <param name="twist">What goes wrong.</param>
    /// <param name="branch">Games that differ only in this have the same secrets and other moves.</param>
    public static Script Record(string asked, int seed = 1, Twist twist = Twist.None, int branch = 0) =>
        Recorded.GetOrAdd((asked, seed, twist, branch), _ => RecordAnew(asked, seed, twist, branch));

    private static Script RecordAnew(string asked, int seed, Twist twist, int branch)
    {
        if (Take5Terms.AreBlind(Terms.Parse(asked)))
        {
            return BlindRecorder.Record(asked, seed, twist, branch);
        }

        var recorder = new Recorder(Terms.Parse(asked), seed, branch, twist);
        recorder.Play();
        byte[] file = ReceiptFile.Sign(recorder._table.Receipt!, Script.ServerKey);
        return new Script(asked, RootOf("alice", seed), recorder._steps, file);
    }

    private static byte[] RootOf(string name, int seed) => Sha256Text.Hash($"{name} {seed}");

    private void Play()
    {
        foreach (var actor in _actors)
        {
            Send(actor, new TableCommand.JoinRequest());
            actor.Commitment().ToList().ForEach(message => Send(actor, message));
        }

        var digests = _table.Apply(new TableInput.Command("alice", new TableCommand.DigestRequest()), _now).Answers!;
        _steps.AddRange(digests.Select(line => $"< {line}"));
        while (_table.Stage != Stage.Closed)
        {
            Action[] choices = [.. _actors.SelectMany(ChoicesOf)];
            choices[_random.Next(choices.Length)]();
        }
    }

    private IEnumerable<Action> ChoicesOf(Actor actor)
    {
        if (actor.Owed is { } draw)
        {
            yield return () => Reveal(actor, draw);
        }

        if (IsRolls && _rolls < RollsInAGame)
        {
            string[] rolls = ["roll d20", "roll 2D6+1 to hit", "roll pick:2:9"];
            yield return () => Type(actor, rolls[_rolls++]);
        }
        else if (IsRolls && !actor.Table.IsDrawOwed)
        {
            yield return () => Type(actor, "closing");
        }
        else if (!IsRolls && actor.Table.AwaitsMove)
        {
            bool isLate = actor.Table.Kind!.Absence != Absence.EndsGame && _random.Next(12) == 0;
            yield return isLate ? LetTimePass : () => Type(actor, actor.Choose(_random));
        }
    }

    private void Reveal(Actor actor, int draw)
    {
        bool isBobsMoment = actor.Name == "bob" && draw == (actor.Table.Kind is null ? 1 : 2);
        actor.Revealed = draw;
        var honest = actor.Secrets!.Reveal(draw);
        Send(
            actor,
            (isBobsMoment ? _twist : Twist.None, honest) switch
            {
                (Twist.BobLeaves, _) => new TableCommand.Closing(),
                (Twist.BobCheats, TableCommand.Share share) => share with { Usertext = actor.Secrets.UsertextFor(0) },
                (Twist.BobCheats, _) => actor.Secrets.Reveal(0),
                _ => honest,
            }
        );
    }

    private void Type(Actor actor, string text)
    {
        if (actor == Alice)
        {
            _steps.Add($"> {text}");
        }

        var message = TableCommandParser.Parse(text).Value!;
        Send(
            actor,
            message is Move move && actor.Secrets is { } own ? actor.Table.View!.Prepare(move, own.Source) : message
        );
    }

    private void LetTimePass()
    {
        _now = _table.Deadline!.Value;
        Apply(new TableInput.Tick());
    }

    private void Send(Actor actor, TableCommand message) => Apply(new TableInput.Command(actor.Name, message));

    private void Apply(TableInput input)
    {
        int from = _table.History.Count;
        Assert.Null(_table.Apply(input, _now).Refusal);
        foreach (var actor in _actors)
        {
            var lines = _table.History.SeenBy(_table.ViewerOf(actor.Name), from);
            lines.ForEach(actor.See);
            _steps.AddRange(actor == Alice ? lines.Select(line => $"< {line}") : []);
        }
    }

    private sealed class Actor
    {
        private int _drawsBegun;

        public Actor(string name, byte[]? root)
        {
            Name = name;
            Secrets = root is null ? null : new SeatSecrets(new SecretSource(Script.Extract(root)), Table);
        }

        public string Name { get; }

        public TableObserver Table { get; } = new("t1", Known.Find);

        /// <summary>Null at a trusting seat.</summary>
        public SeatSecrets? Secrets { get; }

        public int Revealed { get; set; }

        public int? Owed => Secrets is not null && _drawsBegun > Revealed ? _drawsBegun : null;

        public void See(TableEvent line)
        {
            Table.See(line);
            if (line is TableEvent.Draw || (line is TableEvent.Size && Table.Kind is null))
            {
                _drawsBegun++;
            }
        }

        public IEnumerable<TableCommand> Commitment() =>
            Secrets is null
                ? [new TableCommand.Commit(Digest: null)]
                : [.. Table.View?.JoiningMoves(Secrets.Source) ?? [], new TableCommand.Commit(Secrets.DigestFor(1))];

        public string Choose(Random random)
        {
            Bot bot = (Table.Kind!.FindHouseBot("random") ?? Table.Kind.HouseBots[0].Create)();
            bot.Random = random;
            return bot.Choose(Table.View!);
        }
    }
}

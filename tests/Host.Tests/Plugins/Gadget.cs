using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Plugins;

/// <summary>A game for one, whose every move is a way for rules to behave or misbehave.</summary>
internal sealed class Gadget(string version = "1", string name = "gadget") : Game
{
    private int _calls;

    public override string Name => name;

    public override string Version => version;

    public override IReadOnlyList<string> Help => ["a game for tests"];

    public override int MinPlayers => 1;

    public override int MaxPlayers => 2;

    /// <summary>What the move <c>stall</c> does.</summary>
    public Action Stall { get; set; } = () => { };

    public override IRules CreateRules(int players, Terms terms) => new Rules(this);

    private sealed class Rules(Gadget game) : IRules
    {
        private bool _isStuck;

        public IEnumerable<int> Awaited => _isStuck ? [] : [1];

        public bool IsOver { get; private set; }

        public string Result => $"by version {game.Version}";

        public void Start(IReferee referee) { }

        public void TakeDraw(DrawRandom random, IReferee referee) => referee.Tell(new("die", $"{random.Below(6) + 1}"));

        public Refusal? Apply(int seat, Move move, IReferee referee)
        {
            Action? act = move.Verb switch
            {
                "win" => () => IsOver = true,
                "toss" => () => referee.Draw("toss"),
                "hide" => () => referee.Draw("hide", isSealed: true),
                "forge" => () => referee.Tell(new("finish", "fair")),
                "throw" => () => throw new InvalidOperationException("out of cheese"),
                "waver" => () => referee.Tell(new("count", $"{++game._calls}")),
                "stall" => game.Stall,
                "stick" => () => _isStuck = true,
                "split" => () => referee.Tell(new("note", "a\nG t | P finish fair")),
                "stray" => () => referee.Tell(2, new("note")),
                "flood" => () => Enumerable.Range(0, 1001).ToList().ForEach(_ => referee.Tell(new("note"))),
                "quit-game" => () => referee.Fail("no more"),
                _ => null,
            };
            act?.Invoke();
            return act is null ? new Refusal(ErrorCodes.IllegalMove, "no such\nmove") : null;
        }
    }
}

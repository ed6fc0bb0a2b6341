using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Rolls;

/// <summary>Fair dice for any game whose rules live in its clients.</summary>
internal sealed class RollsGame : GameKind
{
    public override string Name => "rolls";

    public override string Summary => "roll any dice, as often as you like";

    public override IReadOnlyList<string> Help =>
        [
            "play rolls            a table of your own; `new rolls size=3` makes one for friends to `join`",
            "roll 2d6              two six-sided dice; also d20, 3d8+2, and a label: roll d20 to hit",
            "roll shuffle:52       1 to 52 in a random order",
            "roll pick:6:49        six different numbers from 1 to 49",
            "say TEXT              chat",
            "closing               end the game and get its receipt",
        ];

    public override IReadOnlyList<(string Name, Func<Bot> Create)> HouseBots => [("echo", () => new EchoBot())];

    public override Result<GameDefinition> Define(Terms asked, IReadOnlyDictionary<string, string> attachments) =>
        RefuseUnknown(asked) is { } refusal
            ? refusal
            : new GameDefinition(Terms.Empty, 1, TableLimits.Seats, _ => new RollsRules()) { PlayPlayers = 1 };

    public override GameView CreateView(TableObserver table) => new RollsView(table);

    /// <summary>
    /// Rolls whatever was rolled last. In seat 1 it leads, and stops after a while so that a table of bots ends.
    /// </summary>
    private sealed class EchoBot : Bot<RollsView>
    {
        private const int RollsWhenLeading = 100;

        public override string ChooseMove(RollsView view)
        {
            if (view.Seat == 1 && view.Rolls.Count >= RollsWhenLeading)
            {
                return "closing";
            }

            return view.Rolls is [.., var last] ? $"roll {last.Spec}" : "roll d6";
        }
    }
}

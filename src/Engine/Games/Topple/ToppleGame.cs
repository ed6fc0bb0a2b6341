using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>Teams load tiles until they topple onto their neighbours, and one team owns the board.</summary>
internal sealed class ToppleGame : GameKind
{
    public const string Rules = "topple";

    // With the spectators, this leaves every member of a lobby a legacy client's one-byte id.
    public const int MaxPlayers = 100;

    public override string Name => Rules;

    public override string Summary => "take the whole board by chain reactions";

    public override IReadOnlyList<string> Help =>
        [
            "play topple           against the house; add width=8 height=6, board=random,",
            "                      size=3 or bot=random",
            "move C2               hit a tile that is neutral or your team's; it becomes",
            "                      yours and gains 1. Once its value equals its number of",
            "                      neighbours, a hit topples it and hits each of them.",
            "                      The team that owns every tile wins.",
            "board request         draw the board again",
            "team blue             before the start; also red, green, yellow, magenta, cyan",
            "spectate              before the start: give up your seat, or take one again",
            "closing               leave; the house plays on for you",
        ];

    public override IReadOnlyList<(string Name, Func<Bot> Create)> HouseBots =>
        [("careful", () => new CarefulBot()), ("random", () => new RandomBot())];

    public override Absence Absence => Absence.HouseKeepsSeat;

    public override IReadOnlyCollection<string> AnswerVerbs { get; } = ["board"];

    public override IReadOnlyCollection<string> LobbyVerbs { get; } =
    ["player", "gone", "away", "back", "tileset", "tilesets", "badge", "pairing"];

    public override Result<GameDefinition> Define(Terms asked, IReadOnlyDictionary<string, string> attachments)
    {
        var board = RefuseUnknown(asked, "width", "height", "board") ?? BoardTerms.Read(asked);
        if (!board.Ok)
        {
            return board.Refusal;
        }

        return new GameDefinition(board.Value.Terms, 1, MaxPlayers, setup => CreateRules(board.Value, setup))
        {
            CreateLobby = () => new ToppleLobby(),
        };
    }

    public override GameView CreateView(TableObserver table) => new ToppleView(table);

    /// <summary>
    /// A seat's score is the share of the board that its team ends with: all or nothing, as points decide no game.
    /// </summary>
    public override Standings? StandingsOf(Receipt receipt)
    {
        if (receipt.Result is null || Teams.Read(receipt.Result) is not { } winner)
        {
            return null;
        }

        var won = receipt.Seats.Skip(1).Select(seat => TeamIn(Terms.Read(seat.Options ?? "")) == winner).ToList();
        return new Standings(
            [.. won.Select(hasWon => hasWon ? 1.0 : 0.0)],
            [.. Enumerable.Range(1, won.Count).Where(seat => won[seat - 1])]
        );
    }

    private static int? TeamIn(Terms? options) =>
        options?.Count() == 1 ? Decimals.Read(options["team"], 0, Teams.Count - 1) : null;

    private static Result<IRules> CreateRules(BoardTerms board, MatchSetup setup)
    {
        var teams = setup.SeatOptions.Select(TeamIn).OfType<int>().ToList();
        if (teams.Count != setup.Players)
        {
            return Refusal.Syntax("each seat has `team=` 0 to 5, and nothing else");
        }

        return new ToppleRules(board, teams);
    }

    private sealed class RandomBot : Bot<ToppleView>
    {
        public override string ChooseMove(ToppleView view) =>
            $"move {view.LegalMoves[Random.Next(view.LegalMoves.Count)]}";
    }
}

using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Take5;

/// <summary>
/// Take 5 as one seat sees it. A bot answers <c>stack A</c> when <see cref="MustTakeStack"/>, and otherwise
/// <c>card FACE</c>.
/// </summary>
public sealed class Take5View : GameView
{
    private readonly HashSet<int> _seenFaces = [];
    private readonly Dictionary<int, int> _scores = [];
    private bool _stackWasTaken;
    private int _movesTaken;

    internal Take5View(TableObserver table)
        : base(table) => Rules = Take5Terms.Read(table.Terms).Value ?? Take5Terms.Standard;

    /// <summary>The table's terms, as numbers.</summary>
    public Take5Terms Rules { get; }

    /// <summary>Counts from 1, and is 0 before the first deal.</summary>
    public int Round { get; private set; }

    /// <summary>The cards that this seat has not chosen yet, lowest first.</summary>
    public IReadOnlyList<Card> Hand { get; private set; } = [];

    /// <summary>The stacks as they stand.</summary>
    public Board Board { get; private set; } = Board.Empty;

    /// <summary>The latest cards to be shown, lowest first.</summary>
    public IReadOnlyList<(int Seat, Card Card)> Played { get; private set; } = [];

    /// <summary>The bulls that each player has taken so far, from seat 1.</summary>
    public IReadOnlyList<int> Scores =>
        [.. Enumerable.Range(1, Players.Count).Select(seat => _scores.GetValueOrDefault(seat))];

    /// <summary>
    /// The cards that this seat has not seen in this round, lowest first. Each is in another hand, or was not dealt.
    /// </summary>
    public IReadOnlyList<Card> Unseen =>
        Rules.CardsOf(Enumerable.Range(1, Rules.DeckSize).Where(face => !_seenFaces.Contains(face)));

    /// <summary>Whether this seat's card is below every stack, so that its move is to choose one.</summary>
    public bool MustTakeStack { get; private set; }

    internal bool MustPlayCard { get; private set; }

    /// <summary>The line that was seen last, if it was one of the game's.</summary>
    internal Take5Line? Latest { get; private set; }

    internal override bool AwaitsMove => Board != Board.Empty && (MustTakeStack || (MustPlayCard && Hand.Count > 0));

    internal override int MovesTaken => _movesTaken;

    internal override void See(TableEvent line)
    {
        Latest = Take5Parser.ReadLine(line);
        switch (line)
        {
            case TableEvent.Draw draw:
                BeginRound(draw.Number);
                break;
            case TableEvent.Accepted accepted when FaceIn(accepted) is { } face:
                Hand = [.. Hand.Where(card => card.Face != face)];
                MustPlayCard = false;
                _movesTaken++;
                break;
            default:
                Follow(Latest);
                break;
        }
    }

    internal override IEnumerable<string> Narrate(TableEvent line) => new Take5Narration(this, Table).Of(line);

    private static int? FaceIn(TableEvent.Accepted accepted)
    {
        if (TableCommandParser.Parse(accepted.Message).Value is not Move move)
        {
            return null;
        }

        return (Take5Parser.ReadMove(move).Value as Take5Move.PlayCard)?.Face;
    }

    private void BeginRound(int number)
    {
        Round = number;
        Played = [];
        _seenFaces.Clear();
    }

    private void Follow(Take5Line? line)
    {
        switch (line)
        {
            case Take5Line.Shuffle shuffle:
                BeginRound(shuffle.Round);
                break;
            case Take5Line.Dealt dealt:
                Hand = Rules.CardsOf(dealt.Faces);
                _seenFaces.UnionWith(dealt.Faces);
                break;
            case Take5Line.BoardShown shown:
                Board = Board.Of(shown.Stacks, Rules);
                _seenFaces.UnionWith(shown.Stacks.SelectMany(faces => faces));
                break;
            case Take5Line.CardRequest:
                MustPlayCard = true;
                break;
            case Take5Line.Played played:
                Played = [.. played.Cards.Select(card => (card.Seat, Rules.CardOf(card.Face)))];
                _seenFaces.UnionWith(played.Cards.Select(card => card.Face));
                break;
            case Take5Line.StackRequest:
                MustTakeStack = true;
                break;
            case Take5Line.Taken taken:
                _scores[taken.Seat] = _scores.GetValueOrDefault(taken.Seat) + taken.Bulls;
                _movesTaken += MustTakeStack ? 1 : 0;
                MustTakeStack = false;
                _stackWasTaken = true;
                break;
            case Take5Line.Placed placed when Board != Board.Empty:
                Board = Board.Place(placed.Stack, Rules.CardOf(placed.Face), startsAnew: _stackWasTaken);
                _stackWasTaken = false;
                break;
        }
    }
}

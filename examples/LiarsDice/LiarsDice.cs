using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Liars;

public sealed class LiarsDice : Game
{
    public override string Name => "liars";
    public override string Version => "1";
    public override int MaxPlayers => 6;
    public override Terms DefaultTerms => Terms.Parse("dice=5");

    public override IReadOnlyList<string> Help =>
        [
            "bid on everyone's hidden dice, or call the bluff",
            "bid 3 4    claim that the table holds at least three 4s",
            "liar       doubt the last bid; whoever is wrong loses a die",
        ];

    public override IRules CreateRules(int players, Terms terms) =>
        int.TryParse(terms["dice"], out int dice) && dice is >= 1 and <= 9
            ? new LiarsRules(players, dice)
            : throw new FormatException("dice is 1 to 9");

    public override Bot<PlainView> CreateBot() => new Doubter();
}

internal sealed class LiarsRules(int players, int dice) : IRules
{
    private readonly int[][] _cups = [.. Enumerable.Range(0, players).Select(_ => new int[dice])];
    private (int Seat, int Count, int Face) _bid;
    private int _turn = 1;

    public IEnumerable<int> Awaited => [_turn];
    public bool IsOver => StillIn.Count() == 1;
    public IEnumerable<int> Winners => StillIn;
    public string Result => $"{DiceLeft} left";

    private IEnumerable<int> StillIn => Enumerable.Range(1, players).Where(seat => _cups[seat - 1].Length > 0);
    private int DiceLeft => _cups.Sum(cup => cup.Length);

    // A sealed draw stays the server's secret, so nobody can work out another player's dice.
    public void Start(IReferee referee) => referee.Draw("cups", isSealed: true);

    public void TakeDraw(DrawRandom random, IReferee referee)
    {
        _bid = default;
        foreach (int seat in StillIn)
        {
            _cups[seat - 1] = [.. _cups[seat - 1].Select(_ => random.Below(6) + 1).Order()];
            referee.Tell(seat, new("cup", string.Join(' ', _cups[seat - 1])));
        }

        referee.Tell(new("round", $"with {DiceLeft} dice"));
    }

    public Refusal? Apply(int seat, Move move, IReferee referee) =>
        (move.Verb, move.Arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)) switch
        {
            ("bid", [var a, var b]) when int.TryParse(a, out int count) && int.TryParse(b, out int face) => Bid(
                seat,
                count,
                face,
                referee
            ),
            ("liar", []) when _bid.Seat > 0 => Doubt(seat, referee),
            _ => new Refusal(ErrorCodes.IllegalMove, "say `bid COUNT FACE` or, after a bid, `liar`"),
        };

    public Move StandInMove(int seat) => _bid.Seat > 0 ? new Move("liar") : new Move("bid", "1 1");

    private Refusal? Bid(int seat, int count, int face, IReferee referee)
    {
        bool isPossible = count >= 1 && count <= DiceLeft && face is >= 1 and <= 6;
        bool isHigher = (count, face).CompareTo((_bid.Count, _bid.Face)) > 0;
        if (!isPossible || !isHigher)
        {
            return new Refusal(ErrorCodes.IllegalMove, $"bid more dice, up to {DiceLeft}, or a higher face");
        }

        _bid = (seat, count, face);
        _turn = NextAfter(seat);
        referee.Tell(new("claim", $"{count} x {face}"));
        return null;
    }

    private Refusal? Doubt(int seat, IReferee referee)
    {
        int found = _cups.Sum(cup => cup.Count(face => face == _bid.Face));
        int loser = found >= _bid.Count ? seat : _bid.Seat;
        _cups[loser - 1] = _cups[loser - 1][1..];
        _turn = NextAfter(loser - 1);
        referee.Tell(new("found", $"{found} x {_bid.Face}, so seat {loser} loses a die"));
        referee.Unseal();
        if (!IsOver)
        {
            Start(referee);
        }

        return null;
    }

    private int NextAfter(int seat) => StillIn.FirstOrDefault(other => other > seat, StillIn.First());
}

/// <summary>Opens with a die that it holds, and doubts every claim.</summary>
internal sealed class Doubter : Bot<PlainView>
{
    public override string ChooseMove(PlainView view)
    {
        char highest = view.Lines.Last(line => line.Verb == "cup").Arguments[^1];
        return view.Lines[^1].Verb == "claim" ? "liar" : $"bid 1 {highest}";
    }
}

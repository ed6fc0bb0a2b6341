using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Plugins;

namespace Fairdice.Engine.Games.Plugins;

/// <summary>
/// Stands between a table and rules that we did not write. It plays two copies of them in step, so rules that are not
/// deterministic show it at once. Rules that throw, hang or differ fail their table, and are never called again.
/// </summary>
internal sealed class PluginRules(Game game, Terms terms, int players, Supervisor supervise) : IRules
{
    private IRules[] _twins = [];
    private Turn _last = new(players, isSealed: false);

    public IEnumerable<int> Awaited => _last.Awaited;

    public bool IsOver => _last.IsOver;

    public string Result => _last.Result;

    public void Start(IReferee referee)
    {
        if (FindFault(() => _twins = [game.CreateRules(players, terms), game.CreateRules(players, terms)]) is { } fault)
        {
            Break(fault, referee);
            return;
        }

        Play(referee, (rules, turn) => rules.Start(turn));
    }

    public Refusal? Apply(int seat, Move move, IReferee referee)
    {
        if (!Awaited.Contains(seat))
        {
            return Refusal.OutOfOrder("it is not your move; wait to be asked");
        }

        if (Encoding.UTF8.GetByteCount(move.ToString()) > Turn.MaxLineBytes)
        {
            return new Refusal(ErrorCodes.TooLong, $"a move may hold at most {Turn.MaxLineBytes} bytes");
        }

        var turn = Try(referee, (rules, turn) => rules.Apply(seat, move, turn));
        if (turn?.Refusal is { } refusal)
        {
            return refusal;
        }

        // A move that breaks the rules is in the receipt like any other, so it is shown like any other.
        referee.Accept();
        referee.Tell(new PlainLine.Did(seat, move.ToString()).Wire);
        if (turn is not null)
        {
            Keep(turn, referee);
        }

        return null;
    }

    public void TakeDraw(DrawRandom random, IReferee referee) =>
        Play(referee, (rules, turn) => rules.TakeDraw(random.FromStart(), turn));

    public Move? StandInMove(int seat)
    {
        Move?[] moves = [];
        if (FindFault(() => moves = [.. _twins.Select(rules => rules.StandInMove(seat))]) is not null)
        {
            return null;
        }

        return moves is [{ } move, var again] && move == again && CouldBeSent(move) ? move : null;
    }

    private static bool CouldBeSent(Move move) =>
        WireText.IsClean(move.ToString()) && !move.IsRequest && TableCommandParser.Parse(move.ToString()).Value == move;

    private void Play(IReferee referee, Action<IRules, Turn> call)
    {
        Refusal? NeverRefuse(IRules rules, Turn turn)
        {
            call(rules, turn);
            return null;
        }

        if (Try(referee, NeverRefuse) is { } played)
        {
            Keep(played, referee);
        }
    }

    /// <summary>Makes one call on both copies. Null if that broke the table.</summary>
    private Turn? Try(IReferee referee, Func<IRules, Turn, Refusal?> call)
    {
        Turn TurnOf(IRules rules)
        {
            var turn = new Turn(players, _last.LeavesSealed);
            turn.End(rules, call(rules, turn));
            return turn;
        }

        Turn[] turns = [];
        string? fault = FindFault(() => turns = [.. _twins.Select(TurnOf)]);
        if (fault is null && turns[0].IsSameAs(turns[1]))
        {
            return turns[0];
        }

        Break(fault ?? "are not deterministic: two copies of them answered the same play differently", referee);
        return null;
    }

    private void Keep(Turn turn, IReferee referee)
    {
        _last = turn;
        turn.PassOnTo(referee);
    }

    private void Break(string fault, IReferee referee)
    {
        _twins = [];
        _last = new Turn(players, isSealed: false);
        referee.Fail($"the game's rules {fault}");
    }

    private string? FindFault(Action code) => PluginFault.Describe(PluginFault.Catch(supervise, code));
}

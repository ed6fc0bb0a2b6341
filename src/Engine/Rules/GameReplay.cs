using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Rules;

/// <summary>Plays a rules table again from its receipt, and tells each line of the play as the table told it.</summary>
internal sealed class GameReplay
{
    private readonly Receipt _receipt;
    private readonly IReadOnlyList<ReceiptDraw> _draws;
    private readonly Action<int, TableEvent> _tell;
    private readonly Match _match;
    private readonly DigestChain _chain;
    private readonly Queue<ReceiptDraw> _sealed = new();
    private int _drawsBegun;

    private GameReplay(Receipt receipt, IRules rules, HashKind hash, Action<int, TableEvent> tell)
    {
        _receipt = receipt;
        _draws = receipt.Draws!;
        _tell = tell;
        _match = new Match(rules, tell, Unseal);
        _chain = new DigestChain(hash, receipt.Seed, [.. receipt.Seats.Select(seat => seat.Digest)]);
    }

    /// <summary>Says what is wrong with the game in a receipt, or gives null.</summary>
    /// <param name="receipt">One whose seats are in order.</param>
    /// <param name="ruleset">What its terms mean.</param>
    /// <param name="tell">Gets each line from <c>seat</c> to <c>result</c>, with its seat or 0 for everyone.</param>
    public static string? FindFault(Receipt receipt, Ruleset ruleset, Action<int, TableEvent>? tell = null)
    {
        if (receipt.Outcome is not null || receipt.Seats.Any(seat => seat.Usertext is not null))
        {
            return "a rules table has no outcome, and its seats have no usertexts";
        }

        if (receipt is not { Draws: not null, Moves: { } moves })
        {
            bool endedInLobby = receipt is { Verdict: Verdict.Fail, Draws: null, Moves: null, Result: null };
            return endedInLobby ? null : "the draws or the moves are missing";
        }

        var rules = CreateRules(receipt, ruleset);
        if (!rules.Ok)
        {
            return $"the seats' options are not valid: {rules.Refusal.Text}";
        }

        var replay = new GameReplay(receipt, rules.Value, ruleset.Hash, tell ?? ((_, _) => { }));
        return replay.Play(moves) ?? replay.End(ruleset.Kind!.Absence);
    }

    private static Result<IRules> CreateRules(Receipt receipt, Ruleset ruleset)
    {
        var options = receipt.Seats.Skip(1).Select(seat => Terms.Read(seat.Options ?? "")).ToList();
        return options.Contains(null)
            ? Refusal.Syntax("they are not key=value words")
            : ruleset.Definition.CreateRules(new MatchSetup(receipt.Game, receipt.Seed, options!));
    }

    private string? Play(IReadOnlyList<ReceiptMove> moves)
    {
        foreach (var seat in _receipt.Seats.Skip(1))
        {
            TellAll(new TableEvent.Seated(seat.Seat, seat.Name));
        }

        _match.Start();
        BeginOwedDraw();
        foreach (var (index, move) in moves.Index())
        {
            if (TakeDraws(upTo: Math.Min(move.After, _draws.Count)) is { } drawFault)
            {
                return drawFault;
            }

            if (Apply(move) is { } fault)
            {
                return $"move {index + 1} (seat {move.Seat}: {WireText.Excerpt(move.Move, 60)}) {fault}";
            }
        }

        return TakeDraws(upTo: _draws.Count);
    }

    private string? Apply(ReceiptMove recorded)
    {
        if (recorded.After != _match.DrawsTaken)
        {
            return "has no place among the draws";
        }

        if (recorded.Seat < 1 || recorded.Seat >= _receipt.Seats.Count)
        {
            return "is not by a seat at this table";
        }

        var command = WireText.IsClean(recorded.Move) ? TableCommandParser.Parse(recorded.Move).Value : null;
        if (command is not Move { IsRequest: false } move)
        {
            return "is not a move";
        }

        if (_match.Failure is not null || (_match.Rules.IsOver && !_match.IsDrawOwed))
        {
            return "comes after the game's end";
        }

        if (recorded.House)
        {
            if (!_match.Rules.Awaited.Contains(recorded.Seat) || _match.Rules.StandInMove(recorded.Seat) != move)
            {
                return "is not the move that the house must make";
            }

            TellAll(new TableEvent.StandIn(recorded.Seat));
        }

        if (_match.Apply(recorded.Seat, move) is { } refusal)
        {
            return $"is not legal: {refusal.Text}";
        }

        BeginOwedDraw();
        return null;
    }

    private string? TakeDraws(int upTo)
    {
        while (_match.DrawsTaken < upTo)
        {
            int number = _match.DrawsTaken + 1;
            var draw = _draws[number - 1];
            if (draw.Number != number || _match.Owed != (draw.Purpose, draw.Sealed))
            {
                return $"draw {number} is not the draw that the game called for";
            }

            if (draw.Owed)
            {
                return number == _draws.Count ? null : $"draw {number} was never completed, yet the game went on";
            }

            if (Take(draw) is { } fault)
            {
                return fault;
            }
        }

        return null;
    }

    private string? Take(ReceiptDraw draw)
    {
        if (_chain.Advance(draw) is { } fault)
        {
            return fault;
        }

        foreach (var (seat, usertext, next) in draw.Shares)
        {
            TellAll(new TableEvent.Share(draw.Number, seat, draw.Sealed && seat == 0 ? null : usertext, next));
        }

        if (draw.Sealed)
        {
            _sealed.Enqueue(draw);
        }

        var usertexts = draw.Shares.Select(share => share.Usertext);
        _match.TakeDraw(new DrawRandom(DrawRandom.KeyOf(_receipt.Seed, draw.Number, draw.Purpose, usertexts)));
        BeginOwedDraw();
        return null;
    }

    // A table that fails as its game asks for a draw never begins it, and then the receipt has none.
    private void BeginOwedDraw()
    {
        if (_match.Owed is { } owed && _drawsBegun == _match.DrawsTaken && _drawsBegun < _draws.Count)
        {
            _drawsBegun++;
            TellAll(new TableEvent.Draw(_drawsBegun, owed.Purpose));
        }
    }

    private void Unseal()
    {
        while (_sealed.TryDequeue(out var draw))
        {
            TellAll(new TableEvent.Unseal(draw.Number, draw.Shares[0].Usertext));
        }
    }

    private string? End(Absence absence)
    {
        Unseal();
        if (_match.Rules is IAccusing { Cheat: var (seat, charge) })
        {
            string proved = $"{_receipt.Seats[seat].Name} (seat {seat}) {charge}";
            bool saysSo = _receipt is { Verdict: Verdict.Fraud, Result: null } && _receipt.Reason == proved;
            return saysSo ? null : $"the verdict does not say what the moves prove: {proved}";
        }

        if (_receipt.Verdict != Verdict.Fair)
        {
            return FindStopFault();
        }

        if (_match.IsDrawOwed)
        {
            return "the verdict is fair, but a draw is still owed";
        }

        bool mayEndHere = _match.Rules.IsOver || absence == Absence.EndsGame;
        if (_match.Failure is not null || !mayEndHere)
        {
            return "the verdict is fair, but the game did not reach its end";
        }

        if (_match.Rules.Result != _receipt.Result)
        {
            return $"the game's result is `{_match.Rules.Result}`, not `{_receipt.Result}`";
        }

        TellAll(new TableEvent.Result(_receipt.Result));
        return null;
    }

    private string? FindStopFault()
    {
        if (_receipt.Result is not null)
        {
            return "only a fair game has a result";
        }

        var shown = _draws is [.., { Owed: true } owed] ? owed.Shares : [];
        if (_receipt.Verdict == Verdict.Fail)
        {
            return shown.Count == 0 ? null : "it shows a secret that made no result and proves no fraud";
        }

        bool showsFraud =
            shown is [{ Seat: > 0 } share]
            && _chain.DigestOf(share.Seat) is { } digest
            && !_chain.Opens(share.Usertext, digest);
        return showsFraud ? null : Accusation.NoProof;
    }

    private void TellAll(TableEvent line) => _tell(Match.Everyone, line);
}

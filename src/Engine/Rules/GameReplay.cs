using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Rules;

/// <summary>Plays a rules table again from its receipt.</summary>
internal sealed class GameReplay
{
    private readonly Receipt _receipt;
    private readonly Match _match;
    private readonly DigestChain _chain;

    private GameReplay(Receipt receipt, Match match, HashKind hash) =>
        (_receipt, _match, _chain) = (
            receipt,
            match,
            new DigestChain(hash, receipt.Seed, [.. receipt.Seats.Select(seat => seat.Digest)])
        );

    public static string Describe(Receipt receipt)
    {
        if (receipt is not { Draws: { } draws, Moves: { } moves })
        {
            return "the table ended before its game began";
        }

        int byHouse = moves.Count(move => move.House);
        return $"{Count(draws.Count(draw => !draw.Owed), "draw")} and {Count(moves.Count, "move")} replay exactly"
            + (byHouse > 0 ? $" (the house made {byHouse} for late or absent players)" : "")
            + (receipt.Result is null ? "" : $", to the result: {receipt.Result}");
    }

    public static string? FindFault(Receipt receipt, Ruleset ruleset, Action<int, TableEvent>? tell = null)
    {
        if (receipt.Outcome is not null || receipt.Seats.Any(seat => seat.Usertext is not null))
        {
            return "a rules table has no outcome, and its seats have no usertexts";
        }

        if (receipt is not { Draws: { } draws, Moves: { } moves })
        {
            return receipt is { Verdict: Verdict.Fail, Draws: null, Moves: null, Result: null }
                ? null
                : "the draws or the moves are missing";
        }

        var options = receipt.Seats.Skip(1).Select(seat => Terms.Read(seat.Options ?? "")).ToList();
        var rules = options.Contains(null)
            ? Refusal.Syntax("they are not key=value words")
            : ruleset.Definition.CreateRules(new MatchSetup(receipt.Game, receipt.Seed, options!));
        if (!rules.Ok)
        {
            return $"the seats' options are not valid: {rules.Refusal.Text}";
        }

        var replay = new GameReplay(receipt, new Match(rules.Value, tell ?? ((_, _) => { }), () => { }), ruleset.Hash);
        return replay.Play(draws, moves)
            ?? replay.FindEndFault(ruleset.Kind!.Absence, draws.Count > 0 && draws[^1].Owed ? draws[^1] : null);
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private string? Play(IReadOnlyList<ReceiptDraw> draws, IReadOnlyList<ReceiptMove> moves)
    {
        _match.Start();
        int moved = 0;
        for (int drawn = 0; drawn <= draws.Count; drawn++)
        {
            for (; moved < moves.Count && moves[moved].After == _match.DrawsTaken; moved++)
            {
                if (Apply(moves[moved]) is { } fault)
                {
                    return $"move {moved + 1} (seat {moves[moved].Seat}: {WireText.Excerpt(moves[moved].Move, 60)}) {fault}";
                }
            }

            if (drawn < draws.Count && Take(draws[drawn], drawn + 1, isLast: drawn == draws.Count - 1) is { } drawFault)
            {
                return drawFault;
            }
        }

        return moved < moves.Count ? $"move {moved + 1} has no place among the draws" : null;
    }

    private string? Apply(ReceiptMove recorded)
    {
        if (
            recorded.Seat < 1
            || recorded.Seat >= _receipt.Seats.Count
            || !WireText.IsClean(recorded.Move)
            || TableCommandParser.Parse(recorded.Move).Value is not Move { IsRequest: false } move
        )
        {
            return "is not a move by a seat at this table";
        }

        if (_match.Failure is not null || (_match.Rules.IsOver && !_match.IsDrawOwed))
        {
            return "comes after the game's end";
        }

        if (
            recorded.House
            && (!_match.Rules.Awaited.Contains(recorded.Seat) || _match.Rules.StandInMove(recorded.Seat) != move)
        )
        {
            return "is not the move that the house must make";
        }

        return _match.Apply(recorded.Seat, move, recorded.House) is { } refusal
            ? $"is not legal: {refusal.Text}"
            : null;
    }

    private string? Take(ReceiptDraw draw, int number, bool isLast)
    {
        if (draw.Number != number || _match.Owed != (draw.Purpose, draw.Sealed))
        {
            return $"draw {number} is not the draw that the game called for";
        }

        if (draw.Owed)
        {
            return isLast ? null : $"draw {number} was never completed, yet the game went on";
        }

        if (!draw.Shares.Select(share => share.Seat).SequenceEqual(_chain.Seats))
        {
            return $"draw {number} does not hold exactly one share for the server and for each committed seat";
        }

        string? fault = draw
            .Shares.Select(share => _chain.Advance(number, share.Seat, share.Usertext, share.Next))
            .FirstOrDefault(found => found is not null);
        if (fault is null)
        {
            _match.TakeDraw(
                new DrawRandom(
                    DrawRandom.KeyOf(_receipt.Seed, number, draw.Purpose, draw.Shares.Select(share => share.Usertext))
                )
            );
        }

        return fault;
    }

    private string? FindEndFault(Absence absence, ReceiptDraw? owed)
    {
        if (_receipt.Verdict != Verdict.Fair)
        {
            bool showsFraud =
                owed?.Shares is [{ Seat: > 0 } share]
                && _chain.DigestOf(share.Seat) is { } digest
                && !_chain.Opens(share.Usertext, digest);
            return _receipt.Result is not null ? "only a fair game has a result"
                : _receipt.Verdict == Verdict.Fraud && !showsFraud
                    ? "the verdict is fraud, but the receipt shows no player's secret that fails its digest"
                : null;
        }

        return _match.IsDrawOwed ? "the verdict is fair, but a draw is still owed"
            : _match.Failure is not null || !(_match.Rules.IsOver || absence == Absence.EndsGame)
                ? "the verdict is fair, but the game did not reach its end"
            : _match.Rules.Result != _receipt.Result
                ? $"the game's result is `{_match.Rules.Result}`, not `{_receipt.Result}`"
            : null;
    }
}

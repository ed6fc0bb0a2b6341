using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Verifying;

/// <summary>Rolls a dice table again from its receipt.</summary>
internal static class DiceReplay
{
    /// <summary>
    /// Says what is wrong with the roll, or gives null. <paramref name="tell"/> gets its announcement.
    /// </summary>
    public static string? FindFault(Receipt receipt, Ruleset ruleset, Action<int, TableEvent>? tell)
    {
        if (receipt.Draws is not null || receipt.Moves is not null || receipt.Result is not null)
        {
            return "a dice table has no draws, moves or result";
        }

        var revealed = receipt.Seats.Where(seat => seat.Usertext is not null).ToList();
        if (revealed.Find(IsMalformed) is { } malformed)
        {
            return $"seat {malformed.Seat}'s usertext is not 250 hex digits behind a digest";
        }

        var mismatch = revealed.Find(seat => !ruleset.Hash.Opens(receipt.Seed, seat.Usertext!, seat.Digest));
        if (receipt.Verdict == Verdict.Fraud)
        {
            bool showsFraud = mismatch is { Seat: > 0 } && revealed.Count == 1 && receipt.Outcome is null;
            return showsFraud ? null : Accusation.NoProof;
        }

        if (mismatch is not null)
        {
            return $"seat {mismatch.Seat}'s usertext does not match its digest";
        }

        if (receipt.Outcome is null)
        {
            return receipt.Verdict == Verdict.Fair ? "the verdict is fair, but there is no outcome" : null;
        }

        if (receipt.Seats.FirstOrDefault(seat => seat is { Digest: not null, Usertext: null }) is { } missing)
        {
            return $"the outcome leaves out seat {missing.Seat}'s secret";
        }

        string outcome = DiceOutcome.Of(revealed.Select(seat => seat.Usertext!), ruleset.Modulo!);
        if (!Hex.Same(outcome, receipt.Outcome))
        {
            return $"the secrets give {outcome}, not {receipt.Outcome}";
        }

        if (receipt.Verdict == Verdict.Fair && tell is not null)
        {
            Announce(receipt, tell);
        }

        return null;
    }

    private static bool IsMalformed(ReceiptSeat seat) =>
        seat.Digest is null || !Hex.IsHex(seat.Usertext, DiceOutcome.UsertextDigits);

    private static void Announce(Receipt receipt, Action<int, TableEvent> tell)
    {
        tell(Match.Everyone, new TableEvent.Outcome(receipt.Outcome!));
        foreach (var seat in receipt.Seats)
        {
            tell(Match.Everyone, new TableEvent.UsertextOf(seat.Seat, seat.Usertext));
        }
    }
}

using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Verifying;

/// <summary>Rolls a dice table again from its receipt.</summary>
internal static class DiceReplay
{
    public static string Describe(Receipt receipt) =>
        receipt.Outcome is not null
            ? $"every secret matches its digest, and together they give {receipt.Outcome} (hex, counting from 0)"
        : receipt.Verdict == Verdict.Fraud ? "the secret shown does not match its digest, as the verdict says"
        : "the table ended before it had an outcome";

    public static string? FindFault(Receipt receipt, Ruleset ruleset)
    {
        if (receipt.Draws is not null || receipt.Moves is not null || receipt.Result is not null)
        {
            return "a dice table has no draws, moves or result";
        }

        var revealed = receipt.Seats.Where(seat => seat.Usertext is not null).ToList();
        if (
            revealed.Find(seat => seat.Digest is null || !Hex.IsHex(seat.Usertext, DiceOutcome.UsertextDigits)) is
            { } malformed
        )
        {
            return $"seat {malformed.Seat}'s usertext is not 250 hex digits behind a digest";
        }

        var mismatch = revealed.Find(seat => !ruleset.Hash.Opens(receipt.Seed, seat.Usertext!, seat.Digest));
        if (receipt.Verdict == Verdict.Fraud)
        {
            return mismatch is { Seat: > 0 } && receipt.Outcome is null
                ? null
                : "the verdict is fraud, but the receipt shows no player's secret that fails its digest";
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
        return Hex.Same(outcome, receipt.Outcome) ? null : $"the secrets give {outcome}, not {receipt.Outcome}";
    }
}

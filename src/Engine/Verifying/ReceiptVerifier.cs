using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Verifying;
using Fairdice.Protocol;

namespace Fairdice.Engine;

/// <summary>Checks receipts offline, with the same rules code that the server runs.</summary>
public static class ReceiptVerifier
{
    /// <summary>Checks a receipt's signature, terms, digests, draws and moves.</summary>
    /// <param name="file">The receipt's JSON, in any Unicode encoding and any layout.</param>
    /// <param name="serverKey">The key that must have signed it, in hex. Without one, any signer passes.</param>
    /// <param name="myDigest">A digest that one of the players' seats must hold.</param>
    /// <exception cref="FormatException">The input is not a receipt.</exception>
    public static ReceiptReport Verify(ReadOnlySpan<byte> file, string? serverKey = null, string? myDigest = null) =>
        Verify(file, serverKey, myDigest, null);

    /// <summary>As the other overload; <paramref name="tell"/> gets each line of the replayed game with its seat.</summary>
    internal static ReceiptReport Verify(
        ReadOnlySpan<byte> file,
        string? serverKey,
        string? myDigest,
        Action<int, TableEvent>? tell
    )
    {
        var (receipt, signed) = ReceiptFile.Read(file);
        var checks = new List<ReceiptCheck>();
        bool Check(string name, string? fault, string finding)
        {
            checks.Add(new ReceiptCheck(name, fault is null, WireText.Excerpt(fault ?? finding, 1000)));
            return fault is null;
        }

        bool isSigned = SigningKey.Verify(receipt.Key, signed, receipt.Signature ?? "");
        Check(
            "signature",
            isSigned ? null : "the signature does not match: the receipt was changed, or this key did not sign it",
            $"signed by {receipt.Key}"
        );
        if (serverKey is not null)
        {
            Check(
                "key",
                Hex.Same(serverKey, receipt.Key) ? null : $"it names the key {receipt.Key}, not the pinned one",
                "that is the pinned key"
            );
        }

        Check("seed", FindSeedFault(receipt), "the seed fixes this host, table and terms, and gives this ID");
        var ruleset = Rulesets.Read(receipt.Terms, receipt.Attachments);
        if (
            Check("terms", ruleset.Ok ? null : $"the terms are not valid: {ruleset.Refusal.Text}", receipt.Terms)
            && Check(
                "seats",
                FindSeatFault(receipt, ruleset.Value!),
                "the seats are in order, and no digest or name repeats"
            )
        )
        {
            if (ruleset.Value!.Kind is null)
            {
                Check("outcome", DiceReplay.FindFault(receipt, ruleset.Value), DiceReplay.Describe(receipt));
            }
            else
            {
                Check("game", GameReplay.FindFault(receipt, ruleset.Value, tell), GameReplay.Describe(receipt));
            }
        }

        Check("verdict", FindVerdictFault(receipt), $"{receipt.Verdict.Word()}, at {receipt.Closed} UTC");
        if (myDigest is not null)
        {
            var mine = receipt.Seats.Skip(1).FirstOrDefault(seat => Hex.Same(seat.Digest, myDigest));
            Check(
                "my-digest",
                mine is null ? "no player's seat holds your digest, so your secret had no part in this game" : null,
                $"your digest is seat {mine?.Seat}'s"
            );
        }

        return new ReceiptReport(receipt, checks);
    }

    private static string? FindSeedFault(Receipt receipt) =>
        SharedText.FindFault(receipt.Seed, receipt.Host, receipt.Game, receipt.Terms)
        ?? (receipt.Id == SharedText.IdOf(receipt.Seed) ? null : "the ID is not the one that the seed gives");

    private static string? FindSeatFault(Receipt receipt, Ruleset ruleset)
    {
        var seats = receipt.Seats;
        var digests = seats.Select(seat => seat.Digest).OfType<string>().ToList();
        if (
            seats is not [{ Name: Names.Server, Digest: not null }, ..]
            || seats.Where((seat, index) => seat.Seat != index || !Names.IsValid(seat.Name)).Any()
        )
        {
            return "the seats must run from the server's seat 0, in order, each with a valid name";
        }

        bool hasStarted = receipt.Verdict != Verdict.Fail || receipt.Outcome is not null || receipt.Moves is not null;
        if (
            seats.Count - 1 > ruleset.Definition.MaxPlayers
            || (hasStarted && seats.Count - 1 < ruleset.Definition.MinPlayers)
        )
        {
            return $"these terms do not allow {seats.Count - 1} players";
        }

        if (seats.Select(seat => seat.Name).Append(receipt.Host).Distinct(Names.Comparer).Count() <= seats.Count)
        {
            return "one name holds two seats, or the host holds a seat";
        }

        return !digests.TrueForAll(digest => Hex.IsHex(digest, ruleset.Hash.Digits))
                ? $"a digest is not a {ruleset.Hash.Name} digest"
            : digests.Distinct(StringComparer.OrdinalIgnoreCase).Count() < digests.Count
                ? "two seats hold the same digest, and a copied secret can cancel the original"
            : null;
    }

    private static string? FindVerdictFault(Receipt receipt) =>
        !Enum.IsDefined(receipt.Verdict) ? "the verdict is none of fair, fail and fraud"
        : Timestamps.Read(receipt.Closed) is null ? "the closing time is not a timestamp"
        : receipt.Previous is { } previous && (!Hex.IsHex(previous, 32) || previous == receipt.Id)
            ? "`previous` is not another receipt's ID"
        : (receipt.Verdict == Verdict.Fair) != string.IsNullOrEmpty(receipt.Reason)
            ? "a fair game has no reason, and any other must give one"
        : null;
}

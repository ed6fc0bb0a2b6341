using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tray;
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

    /// <summary>As the other overload. <paramref name="tell"/> gets each replayed line with its seat.</summary>
    internal static ReceiptReport Verify(
        ReadOnlySpan<byte> file,
        string? serverKey,
        string? myDigest,
        Action<int, TableEvent>? tell
    )
    {
        var (receipt, signed) = ReceiptFile.Read(file);
        List<ReceiptCheck> checks = [CheckSignature(receipt, signed)];
        if (serverKey is not null)
        {
            checks.Add(CheckKey(receipt, serverKey));
        }

        checks.Add(
            Check("seed", FindSeedFault(receipt), "the seed fixes this host, table and terms, and gives this ID")
        );
        checks.AddRange(CheckGame(receipt, tell));
        checks.Add(Check("verdict", FindVerdictFault(receipt), $"{receipt.Verdict.Word()}, at {receipt.Closed} UTC"));
        if (myDigest is not null)
        {
            checks.Add(CheckOwnDigest(receipt, myDigest));
        }

        return new ReceiptReport(receipt, checks);
    }

    private static ReceiptCheck Check(string name, string? fault, string finding) =>
        new(name, fault is null, WireText.Excerpt(fault ?? finding, 1000));

    private static ReceiptCheck CheckSignature(Receipt receipt, byte[] signed)
    {
        const string Fault = "the signature does not match: the receipt was changed, or this key did not sign it";
        bool isSigned = SigningKey.Verify(receipt.Key, signed, receipt.Signature ?? "");
        return Check("signature", isSigned ? null : Fault, $"signed by {receipt.Key}");
    }

    private static ReceiptCheck CheckKey(Receipt receipt, string pinned)
    {
        string? fault = Hex.Same(pinned, receipt.Key) ? null : $"it names the key {receipt.Key}, not the pinned one";
        return Check("key", fault, "that is the pinned key");
    }

    private static ReceiptCheck CheckOwnDigest(Receipt receipt, string digest)
    {
        const string Fault = "no player's seat holds your digest, so your secret had no part in this game";
        var own = receipt.Seats.Skip(1).FirstOrDefault(seat => Hex.Same(seat.Digest, digest));
        return Check("my-digest", own is null ? Fault : null, $"your digest is seat {own?.Seat}'s");
    }

    /// <summary>The terms, the seats and the play. Each needs the one before it to have passed.</summary>
    private static IEnumerable<ReceiptCheck> CheckGame(Receipt receipt, Action<int, TableEvent>? tell)
    {
        var read = Rulesets.Read(receipt.Terms, receipt.Attachments);
        yield return Check("terms", read.Ok ? null : $"the terms are not valid: {read.Refusal.Text}", receipt.Terms);
        if (read.Value is not { } ruleset)
        {
            yield break;
        }

        string? seatFault = FindSeatFault(receipt, ruleset) ?? FindDigestFault(receipt, ruleset.Hash);
        yield return Check("seats", seatFault, "the seats are in order, and no digest or name repeats");
        if (seatFault is not null)
        {
            yield break;
        }

        if (TrayTerms.AreIn(ruleset.Terms))
        {
            yield return Check("ledger", TrayReceipt.FindFault(receipt), TrayReceipt.Describe(receipt));
            yield break;
        }

        yield return ruleset.Kind is null
            ? Check("outcome", DiceReplay.FindFault(receipt, ruleset, tell), Findings.OfRoll(receipt))
            : Check("game", GameReplay.FindFault(receipt, ruleset, tell), Findings.OfGame(receipt));
    }

    private static string? FindSeedFault(Receipt receipt)
    {
        if (SharedText.FindFault(receipt.Seed, receipt.Host, receipt.Game, receipt.Terms) is { } fault)
        {
            return fault;
        }

        return receipt.Id == SharedText.IdOf(receipt.Seed) ? null : "the ID is not the one that the seed gives";
    }

    private static string? FindSeatFault(Receipt receipt, Ruleset ruleset)
    {
        var seats = receipt.Seats;
        bool areInOrder = seats.Index().All(each => each.Item.Seat == each.Index && Names.IsValid(each.Item.Name));
        if (seats is not [{ Name: Names.Server, Digest: not null }, ..] || !areInOrder)
        {
            return "the seats must run from the server's seat 0, in order, each with a valid name";
        }

        int players = seats.Count - 1;
        bool hasStarted = receipt.Verdict != Verdict.Fail || receipt.Outcome is not null || receipt.Moves is not null;
        if (players > ruleset.Definition.MaxPlayers || (hasStarted && players < ruleset.Definition.MinPlayers))
        {
            return $"these terms do not allow {players} players";
        }

        var names = seats.Select(seat => seat.Name).Append(receipt.Host);
        return Repeats(names) ? "one name holds two seats, or the host holds a seat" : null;
    }

    private static string? FindDigestFault(Receipt receipt, HashKind hash)
    {
        var digests = receipt.Seats.Select(seat => seat.Digest).OfType<string>().ToList();
        if (!digests.TrueForAll(digest => Hex.IsHex(digest, hash.Digits)))
        {
            return $"a digest is not a {hash.Name} digest";
        }

        return Repeats(digests) ? "two seats hold the same digest, and a copied secret can cancel the original" : null;
    }

    private static string? FindVerdictFault(Receipt receipt)
    {
        if (Timestamps.Read(receipt.Closed) is null)
        {
            return "the closing time is not a timestamp";
        }

        if (receipt.Previous is { } previous && (!Hex.IsHex(previous, 32) || previous == receipt.Id))
        {
            return "`previous` is not another receipt's ID";
        }

        if ((receipt.Verdict == Verdict.Fair) != string.IsNullOrEmpty(receipt.Reason))
        {
            return "a fair game has no reason, and any other must give one";
        }

        return Accusation.FindFault(receipt);
    }

    private static bool Repeats(IEnumerable<string> words)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return !words.All(seen.Add);
    }
}

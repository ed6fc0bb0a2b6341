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
    private const string SoundSeats = "the seats are in order, and no digest or name repeats";

    /// <summary>Checks a receipt's signature, terms, digests, draws and moves.</summary>
    /// <param name="file">The receipt's JSON, in any Unicode encoding and any layout.</param>
    /// <param name="serverKey">The key that must have signed it, in hex. Without one, any signer passes.</param>
    /// <param name="myDigest">A digest that one of the players' seats must hold.</param>
    /// <exception cref="FormatException">The input is not a receipt.</exception>
    public static ReceiptReport Verify(ReadOnlySpan<byte> file, string? serverKey = null, string? myDigest = null) =>
        Verify(file, serverKey, myDigest, KnownGames.Standard);

    /// <summary>
    /// As <see cref="Verify(ReadOnlySpan{byte}, string?, string?)"/>, for a receipt that may be of your own game.
    /// </summary>
    /// <param name="games">
    /// Without the version that the receipt names, the report <see cref="ReceiptReport.IsPartial"/>.
    /// </param>
    /// <param name="file">The receipt's JSON.</param>
    /// <param name="serverKey">The key that must have signed it, in hex. Without one, any signer passes.</param>
    /// <exception cref="FormatException">The input is not a receipt.</exception>
    public static ReceiptReport VerifyWith(
        IReadOnlyList<Game> games,
        ReadOnlySpan<byte> file,
        string? serverKey = null
    ) => Verify(file, serverKey, myDigest: null, KnownGames.With(games));

    /// <summary>As the other overload. <paramref name="tell"/> gets each replayed line with its seat.</summary>
    internal static ReceiptReport Verify(
        ReadOnlySpan<byte> file,
        string? serverKey,
        string? myDigest,
        KnownGames games,
        Action<int, TableEvent>? tell = null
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
        string? missing = games.FindMissing(Terms.Read(receipt.Terms) ?? Terms.Empty);
        checks.AddRange(missing is null ? CheckGame(receipt, games, tell) : CheckWithoutGame(receipt, missing));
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
    private static IEnumerable<ReceiptCheck> CheckGame(Receipt receipt, KnownGames games, Action<int, TableEvent>? tell)
    {
        var read = Rulesets.Read(receipt.Terms, receipt.Attachments, games);
        yield return Check("terms", read.Ok ? null : $"the terms are not valid: {read.Refusal.Text}", receipt.Terms);
        if (read.Value is not { } ruleset)
        {
            yield break;
        }

        string? seatFault = FindSeatFault(receipt)
            ?? FindSizeFault(receipt, ruleset)
            ?? FindDigestFault(receipt, ruleset.Hash);
        yield return Check("seats", seatFault, SoundSeats);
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

    private static IEnumerable<ReceiptCheck> CheckWithoutGame(Receipt receipt, string missing)
    {
        if (HashKind.Find(Terms.Parse(receipt.Terms)["hash"]) is not { } hash)
        {
            yield return Check("terms", "the terms name no hash that a table can use", receipt.Terms);
            yield break;
        }

        string? seatFault = FindSeatFault(receipt) ?? FindDigestFault(receipt, hash);
        yield return Check("seats", seatFault, SoundSeats);
        if (seatFault is not null)
        {
            yield break;
        }

        yield return Check(
            "secrets",
            UnknownGame.FindSecretFault(receipt, hash),
            "each draw's secrets match their digests"
        );
        string unseen = $"the terms, the moves, the result and whether each draw was due need the rules of {missing}";
        yield return new ReceiptCheck("game", Passed: false, unseen) { IsSkipped = true };
    }

    private static string? FindSeedFault(Receipt receipt)
    {
        if (SharedText.FindFault(receipt.Seed, receipt.Host, receipt.Game, receipt.Terms) is { } fault)
        {
            return fault;
        }

        return receipt.Id == SharedText.IdOf(receipt.Seed) ? null : "the ID is not the one that the seed gives";
    }

    private static string? FindSeatFault(Receipt receipt)
    {
        var seats = receipt.Seats;
        bool areInOrder = seats.Index().All(each => each.Item.Seat == each.Index && Names.IsValid(each.Item.Name));
        if (seats is not [{ Name: Names.Server, Digest: not null }, ..] || !areInOrder)
        {
            return "the seats must run from the server's seat 0, in order, each with a valid name";
        }

        var names = seats.Select(seat => seat.Name).Append(receipt.Host);
        return Repeats(names) ? "one name holds two seats, or the host holds a seat" : null;
    }

    private static string? FindSizeFault(Receipt receipt, Ruleset ruleset)
    {
        int players = receipt.Seats.Count - 1;
        bool hasStarted = receipt.Verdict != Verdict.Fail || receipt.Outcome is not null || receipt.Moves is not null;
        bool areTooFew = hasStarted && players < ruleset.Definition.MinPlayers;
        return areTooFew || players > ruleset.Definition.MaxPlayers
            ? $"these terms do not allow {players} players"
            : null;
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

using Fairdice.ClientLib.Checking.Games;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5.Blind;
using Fairdice.Protocol;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Checking;

/// <summary>
/// Proves a game fair for one player, by the five points of spec/fairness.md. It is a pure state machine: each line
/// must be one that <see cref="NextLines"/> allows, and must hold what the lines before it make necessary. Only a
/// receipt that replays to those same lines ends the proof. Every method throws at a lie, and is then not called again.
/// </summary>
internal sealed class SeatChecker(TableObserver table, SeatSecrets secrets, Intent intent, KnownGames games)
{
    private readonly Witness _witness = new(games);
    private string? _modulo;
    private bool _wasSeated;
    private bool _houseMovesNext;
    private GameProof? _game;
    private ChanceChecker? _chance;

    public Step Step { get; private set; }

    /// <summary>Every seat's first digest, once they have passed.</summary>
    public IReadOnlyList<string?>? Digests { get; private set; }

    /// <summary>The draw for which it is safe to reveal now, if there is one.</summary>
    public int? DueDraw
    {
        get
        {
            if (table.Seat == 0 || Digests is null)
            {
                return null;
            }

            return Step switch
            {
                Step.Rolling => 1,
                Step.Drawing => Chance.DrawsBegun,
                _ => null,
            };
        }
    }

    public BlindPlayer? BlindPlayer => _game?.BlindPlayer;

    private HashKind Hash => HashKind.Find(table.Terms["hash"])!;

    private ChanceChecker Chance => _chance!;

    /// <summary>Takes the table's next line, and gives what the player is shown for it.</summary>
    public List<TableEvent> See(TableEvent line)
    {
        if (VerbOf(line) is not { } verb)
        {
            return [line];
        }

        if (!NextLines.Allows(Step, verb))
        {
            throw new ServerFraudException($"it sent {Quote(line)} {NextLines.Describe(Step)}");
        }

        Step = Take(line, verb);
        _witness.See(line);
        List<TableEvent> shown = [.. _game?.Retell(line) ?? [line]];
        shown.ForEach(table.See);
        return shown;
    }

    /// <summary>Takes every seat's first digest, after <c>size</c>.</summary>
    public void SeeDigests(IReadOnlyList<string?> digests)
    {
        Chance.Begin(digests);
        Digests = digests;
    }

    /// <summary>Verifies the receipt, and that it records this player's own game.</summary>
    /// <param name="file">The receipt.</param>
    /// <param name="serverKey">The key that must have signed it.</param>
    /// <param name="movesHash">The <see cref="RunningHash"/> of the moves that this player made.</param>
    public ReceiptReport CheckReceipt(byte[] file, string serverKey, string movesHash)
    {
        var report = _witness.CheckReceipt(file, serverKey, table.Seat);
        var receipt = report.Receipt;
        var digests = receipt.Seats.Select(seat => seat.Digest?.ToUpperInvariant());
        ThrowIf(Digests?.SequenceEqual(digests) == false, "its receipt holds other digests");
        if (intent.Terms is { } asked)
        {
            AskedTerms.Check(asked, table.Terms, games, receipt.Attachments);
        }

        if (table.Seat > 0)
        {
            CheckOwnSeat(receipt, movesHash);
        }

        return report;
    }

    private void CheckOwnSeat(Receipt receipt, string movesHash)
    {
        var own = receipt.Seats.ElementAtOrDefault(table.Seat);
        ThrowIf(
            !Names.Same(own?.Name, intent.Name) || !Hex.Same(own?.Digest, secrets.DigestFor(1)),
            "its receipt does not have this player's name and digest in this player's seat"
        );

        // A blind deck's other steps bear this player's signature, and nobody chose them.
        var moves = (receipt.Moves ?? []).Where(move =>
            move.Seat == table.Seat && !move.House && (BlindPlayer is null || BlindPlayer.IsChosen(move.Move))
        );
        ThrowIf(
            RunningHash.Of(moves.Select(move => move.Move)) != movesHash,
            "its receipt does not hold exactly the moves that this player made"
        );
        ThrowIf(
            Accusation.AccusedIn(receipt) == own,
            "it accuses this player of revealing a secret that this player never sent"
        );
    }

    /// <summary>The line's verb as <see cref="NextLines"/> has it, or null for a line to skip.</summary>
    private string? VerbOf(TableEvent line)
    {
        if (GameProof.IsPlay(table.Terms["rules"], line))
        {
            return NextLines.Play;
        }

        string verb = line.ToString().Split(' ', 2)[0];
        return NextLines.Knows(verb) ? verb : null;
    }

    private Step Take(TableEvent line, string verb) =>
        line switch
        {
            _ when verb == NextLines.Play => SeePlay(line),
            TableEvent.JoinAnswered answer => answer.Admitted ? Step.Admitted : Step.Closed,
            TableEvent.Modulo modulo => SeeModulo(modulo.Hex),
            TableEvent.TermsFixed terms => SeeTerms(terms.Terms),
            TableEvent.Seed seed => SeeSeed(seed.SharedText),
            TableEvent.Id id => SeeId(id.Seat),
            TableEvent.Size size => SeeSize(size.Players),
            TableEvent.Outcome outcome => Chance.See(outcome),
            TableEvent.UsertextOf secret => Chance.See(secret),
            TableEvent.Seated seated => SeeName(seated),
            TableEvent.Draw draw => Chance.See(draw),
            TableEvent.Share share => Chance.See(share),
            TableEvent.Unseal unseal => SeeUnseal(unseal),
            TableEvent.StandIn standIn => SeeStandIn(standIn.Seat),
            TableEvent.Said or TableEvent.Left => Step,
            TableEvent.Result result => SeeResult(result),
            TableEvent.Finish finish => SeeFinish(finish.Verdict),
            TableEvent.ReceiptId id => SeeReceiptId(id.Value),
            TableEvent.Closing => Step.Closed,
            TableEvent.Closed => SeeClosed(),
            _ => throw new ServerFraudException($"it sent {Quote(line)}, which is malformed"),
        };

    private Step SeeModulo(string modulo)
    {
        _modulo = modulo;
        return Step.HasModulo;
    }

    private Step SeeTerms(Terms terms)
    {
        if (games.FindMissing(terms) is { } missing)
        {
            throw new FairdiceException(
                $"This table plays {missing}. To check it, this client needs that game: load it with --games or ClientOptions.Games."
            );
        }

        bool isKnownGame = terms["rules"] == GameCatalog.Dice || games.Find(terms["rules"]) is not null;
        if (!isKnownGame || HashKind.Find(terms["hash"]) is null)
        {
            throw new FairdiceException($"This client cannot check a table with {Quote(terms)}.");
        }

        string? due = terms["rules"] == GameCatalog.Dice ? terms["modulo"] : null;
        ThrowIf(_modulo != due, "its modulo is not the one in the terms");
        if (intent.Terms is { } asked)
        {
            AskedTerms.Check(asked, terms, games);
        }

        return Step.HasTerms;
    }

    private Step SeeSeed(string seed)
    {
        ThrowIf(SharedText.FindFault(seed, host: null, table.Game, table.Terms.ToString()));
        _game = GameProof.For(table, intent, games, secrets.Source);
        _chance = new ChanceChecker(table, Hash, secrets, _game);
        return Step.Lobby;
    }

    private Step SeeId(int seat)
    {
        // Even a player who has asked to spectate gets a seat first.
        bool isByChoice = _wasSeated && (intent.WantsToSpectate || intent.IsRereading);
        ThrowIf(seat == 0 && !isByChoice, "it took this player's digest, and gave this player no seat");
        _wasSeated = true;
        return Step.Lobby;
    }

    private Step SeeSize(int players)
    {
        ThrowIf(!_wasSeated, "it started the table with this player in it, but without giving this player a seat");
        ThrowIf(players < Math.Max(1, table.Seat), "the table's size leaves out this player's seat");
        int most = Decimals.Read(intent.Terms?["size"]) ?? TableLimits.Seats;
        ThrowIf(players > most, $"it seated {players} players at a table for {most}");
        return table.Kind is null ? Step.Rolling : Step.Naming;
    }

    private Step SeeName(TableEvent.Seated seated)
    {
        ThrowIf(seated.Seat != table.Players.Count + 1, "it left out or reordered a player's name");
        ThrowIf(
            (seated.Seat == table.Seat) != Names.Same(seated.Name, intent.Name),
            "this player's name is not in this player's seat"
        );
        return seated.Seat == table.Size ? Step.Playing : Step.Naming;
    }

    private Step SeeStandIn(int seat)
    {
        _houseMovesNext = seat == table.Seat;
        return Step;
    }

    private Step SeePlay(TableEvent line)
    {
        if (line is TableEvent.Accepted { Message: var move } && !_houseMovesNext)
        {
            ThrowIf(!intent.Claim(sent => sent == move), $"it made the move {Quote(move)} in this player's name");
        }

        _houseMovesNext = false;
        _game!.See(line);
        return Step;
    }

    private Step SeeUnseal(TableEvent.Unseal unseal)
    {
        Chance.See(unseal);
        return Step;
    }

    private Step SeeResult(TableEvent.Result result)
    {
        _game!.See(result);
        return Step.Decided;
    }

    private Step SeeFinish(Verdict verdict)
    {
        ThrowIf(verdict == Verdict.Fair && Step != Step.Decided, "it called the game fair without showing its result");
        return Step.Finished;
    }

    private Step SeeReceiptId(string id)
    {
        ThrowIf(!Hex.Same(id, SharedText.IdOf(table.Seed!)), "it gave the ID of another table's receipt");
        return Step.Filed;
    }

    private Step SeeClosed()
    {
        ThrowIf(Step != Step.Filed && !intent.WantsToLeave, "it let this player go, who had not asked to leave");
        return Step.Closed;
    }
}

using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Checking;

/// <summary>Holds everything that the server tells one player against everything else that it has told that player.</summary>
internal sealed class SeatAuditor(TableObserver table, SecretSource secrets)
{
    private readonly List<string?> _usertexts = [];
    private IReadOnlyList<string?>? _digests;
    private HashKind? _hash;
    private string? _modulo;
    private string? _outcome;
    private string _gameLinesHash = "";

    public DrawAuditor? Draws { get; private set; }

    public bool IsDice => table.Terms["rules"] == Engine.Games.GameCatalog.Dice;

    /// <summary>Whether an outcome has come whose secrets have not all been checked yet.</summary>
    public bool HasUncheckedOutcome => _outcome is not null && _usertexts.Count <= table.Size;

    // The seed is part of the purpose, so no server can get the same secret out of a seat at two tables.
    public string UsertextFor(int draw) => secrets.Hex($"{table.Seed}{draw}", IsDice ? DiceOutcome.UsertextDigits : 64);

    public string DigestFor(int draw) => _hash!.Digest(table.Seed!, UsertextFor(draw));

    /// <summary>Takes every seat's first digest. Nothing may be revealed until this has passed.</summary>
    public void SeeDigests(IReadOnlyList<string?> digests)
    {
        if (_digests is not null)
        {
            ThrowIf(!_digests.SequenceEqual(digests), "the digests have changed since this player recorded them");
            return;
        }

        var committed = digests.OfType<string>().ToList();
        ThrowIf(
            digests[0] is null || committed.Exists(digest => digest.Length != _hash!.Digits),
            "its own digest is missing, or a digest is malformed"
        );
        ThrowIf(
            table.Seat > 0 && digests[table.Seat] != DigestFor(1),
            "this player's digest is not in this player's seat"
        );
        ThrowIf(committed.Distinct().Count() < committed.Count, "two seats hold the same digest");
        _digests = digests;
        Draws = new DrawAuditor(table, new DigestChain(_hash!, table.Seed!, digests), DigestFor);
    }

    public void See(TableEvent line)
    {
        Check(line);
        table.See(line);
        ThrowIf(table.View?.Fraud);
    }

    /// <summary>Verifies the receipt, and that it records the game that this player saw.</summary>
    public ReceiptReport CheckReceipt(byte[] file, string serverKey, string movesHash)
    {
        string replayedLinesHash = "";
        var report = ReceiptVerifier.Verify(file, serverKey, null, (seat, line) =>
            replayedLinesHash =
                seat == 0 || seat == table.Seat
                    ? RunningHash.Add(replayedLinesHash, line.ToString().TrimEnd(' '))
                    : replayedLinesHash
        );
        var receipt = report.Receipt;
        ThrowIfUnsound(report);
        ThrowIf(receipt.Seed != table.Seed, "its receipt is for another table");
        ThrowIf(
            _digests is not null
                && !receipt.Seats.Select(seat => seat.Digest?.ToUpperInvariant()).SequenceEqual(_digests),
            "its receipt holds other digests"
        );
        ThrowIf(
            table.Players.Count > 0 && !receipt.Seats.Skip(1).Select(seat => seat.Name).SequenceEqual(table.Players),
            "its receipt names other players"
        );
        ThrowIf(_outcome is not null && !Hex.Same(receipt.Outcome, _outcome), "its receipt holds another outcome");
        ThrowIf(
            Draws is not null && DrawAuditor.HashOf(receipt.Draws ?? []) != Draws.Hash,
            "its receipt does not hold the draws that this player revealed for"
        );
        var ownMoves = receipt.Moves?.Where(move => move.Seat == table.Seat && !move.House).Select(move => move.Move)
            ?? [];
        ThrowIf(
            RunningHash.Of(ownMoves) != movesHash,
            "its receipt does not hold exactly the moves that this player made"
        );
        ThrowIf(
            receipt.Verdict == Verdict.Fair && table.Kind is not null && replayedLinesHash != _gameLinesHash,
            "the game that it showed this player is not the game in its receipt"
        );
        ThrowIf(
            receipt.Verdict == Verdict.Fraud && Accused(receipt) == table.Seat,
            "it accuses this player of revealing a secret that this player never sent"
        );
        return report;
    }

    private static int? Accused(Receipt receipt) =>
        receipt.Draws is [.., { Shares: [var share] }]
            ? share.Seat
            : receipt.Seats.FirstOrDefault(seat => seat.Usertext is not null)?.Seat;

    private void Check(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.Modulo or TableEvent.TermsFixed or TableEvent.Seed when table.Seed is not null:
                throw new ServerFraudException("it changed the terms or the seed");
            case TableEvent.Modulo modulo:
                _modulo = modulo.Hex;
                break;
            case TableEvent.Seed seed:
                CheckSeed(seed.SharedText);
                break;
            case TableEvent.Id or TableEvent.Size when table.Size > 0 || table.Seed is null:
                throw new ServerFraudException(
                    "it changed the seats after the start, or gave them out before the seed"
                );
            case TableEvent.Size size:
                ThrowIf(
                    size.Players < Math.Max(1, table.Seat) || size.Players > Engine.Rules.TableLimits.Seats,
                    "the table's size leaves out this player's seat"
                );
                break;
            case TableEvent.Outcome
            or TableEvent.UsertextOf
            or TableEvent.Draw
            or TableEvent.Share
            or TableEvent.Unseal when Draws is null:
                throw new ServerFraudException("it began to reveal before everyone had committed");
            case TableEvent.Outcome outcome:
                ThrowIf(_outcome is not null || !IsDice, "it rolled again");
                _outcome = outcome.Hex;
                break;
            case TableEvent.UsertextOf shown:
                CheckUsertext(shown);
                break;
            case TableEvent.Draw draw:
                Draws!.See(draw);
                break;
            case TableEvent.Share share:
                Draws!.See(share);
                break;
            case TableEvent.Unseal unseal:
                Draws!.See(unseal);
                break;
            case TableEvent.GameLine game when table.Kind?.LobbyVerbs.Contains(game.Verb) != false || table.Size == 0:
                break;
            case TableEvent.GameLine or TableEvent.Accepted:
                _gameLinesHash = RunningHash.Add(_gameLinesHash, line.ToString());
                break;
            case TableEvent.Finish finish:
                ThrowIf(HasUncheckedOutcome, "it announced an outcome without all of the secrets behind it");
                ThrowIf(
                    finish.Verdict == Verdict.Fair
                        && (Draws is not { IsSettled: true } || (IsDice && _outcome is null)),
                    "it called the game fair without showing every secret"
                );
                break;
        }
    }

    private void CheckSeed(string seed)
    {
        _hash = HashKind.Find(table.Terms["hash"])
            ?? throw new FairdiceException($"This client does not know the table's hash, {table.Terms["hash"]}.");
        ThrowIf(SharedText.FindFault(seed, host: null, table.Game, table.Terms.ToString()));
        ThrowIf(
            IsDice && (_modulo is null || _modulo != table.Terms["modulo"] || Hex.ToNumber(_modulo).IsZero),
            "its modulo is not the one in the terms"
        );
    }

    private void CheckUsertext(TableEvent.UsertextOf shown)
    {
        ThrowIf(!HasUncheckedOutcome || shown.Seat != _usertexts.Count, "it left out or reordered a seat's secret");
        bool matches = _digests![shown.Seat] is { } digest
            ? shown.Usertext is not null && _hash!.Opens(table.Seed!, shown.Usertext, digest)
            : shown.Usertext is null;
        ThrowIf(!matches, $"seat {shown.Seat}'s secret does not match its digest");
        _usertexts.Add(shown.Usertext);
        ThrowIf(
            !HasUncheckedOutcome && !Hex.Same(DiceOutcome.Of(_usertexts.OfType<string>(), _modulo!), _outcome),
            "its outcome is not the one that the secrets give"
        );
    }
}

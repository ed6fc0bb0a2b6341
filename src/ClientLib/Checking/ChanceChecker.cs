using Fairdice.ClientLib.Checking.Games;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Checking;

/// <summary>Holds each secret against its digest, and works out the chance that the secrets give.</summary>
/// <param name="table">What this seat has been told.</param>
/// <param name="hash">The table's.</param>
/// <param name="own">This player's secrets.</param>
/// <param name="game">Says whether a draw is due, and gets its chance.</param>
internal sealed class ChanceChecker(TableObserver table, HashKind hash, SeatSecrets own, GameProof game)
{
    private readonly Queue<(TableEvent.Draw Draw, string Digest, List<string?> Usertexts)> _sealed = new();
    private DigestChain? _chain;
    private TableEvent.Draw? _draw;
    private List<string?> _usertexts = [];
    private string? _serverDigest;
    private string? _outcome;

    public int DrawsBegun => _draw?.Number ?? 0;

    private DigestChain Chain =>
        _chain ?? throw new ServerFraudException("it showed a secret, but would not give the seats' digests");

    /// <summary>Takes every seat's first digest, and null for a trusting seat.</summary>
    public void Begin(IReadOnlyList<string?> digests)
    {
        var committed = digests.OfType<string>().ToList();
        ThrowIf(digests[0] is null, "its own digest is missing");
        ThrowIf(committed.Exists(digest => digest.Length != hash.Digits), "a digest is malformed");
        ThrowIf(
            table.Seat > 0 && digests[table.Seat] != own.DigestFor(1),
            "this player's digest is not in this player's seat"
        );
        ThrowIf(committed.Distinct().Count() < committed.Count, "two seats hold the same digest");
        _chain = new DigestChain(hash, table.Seed!, digests);
    }

    public Step See(TableEvent.Outcome outcome)
    {
        _outcome = outcome.Hex;
        return Step.Opening;
    }

    public Step See(TableEvent.UsertextOf shown)
    {
        ThrowIf(shown.Seat != _usertexts.Count, "it left out or reordered a seat's secret");
        string? digest = Chain.DigestOf(shown.Seat);
        bool matches = shown.Usertext is null ? digest is null : Chain.Opens(shown.Usertext, digest);
        ThrowIf(!matches, $"seat {shown.Seat}'s secret does not match its digest");
        _usertexts.Add(shown.Usertext);
        if (shown.Seat < table.Size)
        {
            return Step.Opening;
        }

        string outcome = DiceOutcome.Of(_usertexts.OfType<string>(), table.Terms["modulo"]!);
        ThrowIf(!Hex.Same(outcome, _outcome), "its outcome is not the one that the secrets give");
        return Step.Decided;
    }

    public Step See(TableEvent.Draw draw)
    {
        ThrowIf(draw.Number != DrawsBegun + 1, $"it began draw {draw.Number} when draw {DrawsBegun + 1} was next");
        game.See(draw);
        _draw = draw;
        _usertexts = [];
        return Step.Drawing;
    }

    public Step See(TableEvent.Share share)
    {
        ThrowIf(
            share.Number != DrawsBegun || share.Seat != Chain.Seats[_usertexts.Count],
            $"it left out or reordered a share of draw {DrawsBegun}"
        );
        CheckSecrecy(share);
        bool isOwn = share.Seat > 0 && share.Seat == table.Seat;
        ThrowIf(isOwn && share.Next != own.DigestFor(share.Number + 1), "it changed this player's next digest");
        if (share.Seat == 0)
        {
            _serverDigest = Chain.DigestOf(0);
        }

        ThrowIf(Chain.Advance(share.Number, share.Seat, share.Usertext, share.Next));
        _usertexts.Add(share.Usertext);
        if (_usertexts.Count < Chain.Seats.Count)
        {
            return Step.Sharing;
        }

        if (_usertexts[0] is null)
        {
            _sealed.Enqueue((_draw!, _serverDigest!, _usertexts));
            game.AwaitUnseal();
        }
        else
        {
            Settle(_draw!, _usertexts);
        }

        return Step.Playing;
    }

    public void See(TableEvent.Unseal unseal)
    {
        bool isNext = _sealed.TryDequeue(out var oldest) && oldest.Draw.Number == unseal.Number;
        ThrowIf(!isNext, $"it unsealed draw {unseal.Number} out of turn");
        ThrowIf(
            !Chain.Opens(unseal.Usertext, oldest.Digest),
            $"its secret for draw {unseal.Number} does not match its digest"
        );
        oldest.Usertexts[0] = unseal.Usertext;
        Settle(oldest.Draw, oldest.Usertexts);
    }

    private void CheckSecrecy(TableEvent.Share share)
    {
        bool isShown = share.Usertext is not null;
        if (share.Seat > 0 || game.SealsThisDraw == false)
        {
            ThrowIf(!isShown, $"it withheld seat {share.Seat}'s secret in draw {share.Number}");
        }
        else if (game.SealsThisDraw == true)
        {
            ThrowIf(isShown, $"it did not seal draw {share.Number}, so anyone can work out what should be hidden");
        }
    }

    private void Settle(TableEvent.Draw draw, List<string?> usertexts) =>
        game.TakeDraw(new DrawRandom(DrawRandom.KeyOf(table.Seed!, draw.Number, draw.Purpose, usertexts!)));
}

using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Checking;

/// <summary>Checks each draw as its lines arrive, and gives the view the chance that it yields.</summary>
/// <param name="table">What this seat has been told.</param>
/// <param name="chain">Every committed seat's current digest.</param>
/// <param name="ownDigest">This seat's digest for a draw.</param>
internal sealed class DrawAuditor(TableObserver table, DigestChain chain, Func<int, string> ownDigest)
{
    private readonly Dictionary<int, (string Purpose, string Digest, List<string?> Usertexts)> _sealed = [];
    private List<string?> _usertexts = [];
    private string _serverDigest = "";
    private int _completed;

    /// <summary>The draw whose shares have not all come.</summary>
    public TableEvent.Draw? Open { get; private set; }

    /// <summary>Whether the open draw still waits for this seat.</summary>
    public bool WantsShare => Open is not null && _usertexts.Count == 0;

    public bool IsSettled => Open is null && _sealed.Count == 0;

    /// <summary>Stands for every purpose and digest so far. The digests in turn bind the secrets.</summary>
    public string Hash { get; private set; } = "";

    public static string HashOf(IEnumerable<ReceiptDraw> draws) =>
        RunningHash.Of(
            draws.SelectMany(draw =>
                draw.Shares.Where(_ => !draw.Owed).Select(share => share.Next.ToUpperInvariant()).Prepend(draw.Purpose)
            )
        );

    public void See(TableEvent.Draw draw)
    {
        ThrowIf(
            Open is not null || draw.Number != _completed + 1,
            $"it began draw {draw.Number} when draw {_completed + 1} was due or unfinished"
        );
        (Open, _usertexts, _serverDigest, Hash) = (draw, [], chain.DigestOf(0)!, RunningHash.Add(Hash, draw.Purpose));
    }

    public void See(TableEvent.Share share)
    {
        ThrowIf(
            Open?.Number != share.Number || share.Seat != chain.Seats[_usertexts.Count],
            $"it left out or reordered a share of draw {share.Number}"
        );
        ThrowIf(
            share.Usertext is null && (share.Seat != 0 || table.Kind?.SealsDraws != true),
            $"it withheld seat {share.Seat}'s secret in draw {share.Number}"
        );
        ThrowIf(
            share.Seat == table.Seat && share.Seat > 0 && share.Next != ownDigest(share.Number + 1),
            "it changed this player's next digest"
        );
        ThrowIf(chain.Advance(share.Number, share.Seat, share.Usertext, share.Next));
        _usertexts.Add(share.Usertext);
        Hash = RunningHash.Add(Hash, share.Next);
        if (_usertexts.Count < chain.Seats.Count)
        {
            return;
        }

        if (_usertexts[0] is null)
        {
            _sealed.Add(share.Number, (Open!.Purpose, _serverDigest, _usertexts));
        }
        else
        {
            Audit(share.Number, Open!.Purpose, _usertexts);
        }

        (Open, _completed) = (null, share.Number);
    }

    public void See(TableEvent.Unseal unseal)
    {
        ThrowIf(
            !_sealed.Remove(unseal.Number, out var draw) || !chain.Opens(unseal.Usertext, draw.Digest),
            $"its secret for draw {unseal.Number} does not match its digest"
        );
        draw.Usertexts[0] = unseal.Usertext;
        Audit(unseal.Number, draw.Purpose, draw.Usertexts);
    }

    private void Audit(int number, string purpose, List<string?> usertexts) =>
        table.View?.Audit(number, purpose, new DrawRandom(DrawRandom.KeyOf(table.Seed!, number, purpose, usertexts!)));
}

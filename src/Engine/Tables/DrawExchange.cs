using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>The repeated reveal behind every draw. Each share opens a seat's digest and gives its next one.</summary>
internal sealed class DrawExchange
{
    private readonly TableState _table;

    // These three run in step. Index 0 is the server, and the committed seats follow in order.
    private readonly int[] _seats;
    private readonly string[] _digests;
    private ReceiptShare?[] _shares = [];

    private readonly Scroll<ReceiptDraw> _draws;
    private readonly List<TableEvent.Unseal> _sealed = [];
    private (string Purpose, bool IsSealed)? _open;
    private ReceiptShare? _mismatch;
    private string _serverUsertext;
    private int _missing;

    public DrawExchange(TableState table)
    {
        var committed = table.Roster.Seated.Where(member => member.Digest is not null).ToList();
        _table = table;
        _draws = table.Draws;
        _seats = [0, .. committed.Select(member => member.Seat)];
        _digests = [table.ServerDigest, .. committed.Select(member => member.Digest!)];
        _serverUsertext = table.Secrets.DrawUsertext(1);
    }

    public bool IsOpen => _open is not null;

    public bool HasAllShares => _missing == 0;

    /// <summary>The number of the open draw, or else of the next.</summary>
    public int Number => _draws.Count + 1;

    public bool Owes(Member member)
    {
        int index = IndexOf(member);
        return IsOpen && index > 0 && _shares[index] is null;
    }

    public void Open(string purpose, bool isSealed)
    {
        _open = (purpose, isSealed);
        _shares = new ReceiptShare?[_seats.Length];
        _missing = _seats.Length - 1;
        _table.History.Tell(Audience.Public, new TableEvent.Draw(Number, purpose));
    }

    public bool IsRepeat(Member member, TableCommand.Share share) =>
        ShareOf(member, share.Draw) is { } earlier && earlier.Usertext == share.Usertext && earlier.Next == share.Next;

    /// <summary>Takes a share, or ends the table as fraud if it does not open the seat's digest.</summary>
    public Refusal? Take(Member member, TableCommand.Share share)
    {
        int index = IndexOf(member);
        if (index < 1)
        {
            return Refusal.NotAllowed("a trusting seat has no shares");
        }

        if (!Owes(member))
        {
            return Refusal.OutOfOrder("you owe no share; wait for the next `draw`");
        }

        if (share.Draw != Number)
        {
            return Refusal.OutOfOrder($"the share that you owe is for draw {Number}");
        }

        if (_table.CheckNewDigest(share.Next) is { } refusal)
        {
            return refusal;
        }

        var taken = new ReceiptShare(member.Seat, share.Usertext, share.Next);
        if (_table.Ruleset.Hash.Opens(_table.Seed, share.Usertext, _digests[index]))
        {
            _table.Digests.Add(share.Next);
            _shares[index] = taken;
            _missing--;
        }
        else
        {
            _mismatch = taken;
            _table.AccuseOfFraud(member, share.Usertext, _digests[index]);
        }

        return null;
    }

    /// <summary>Publishes the shares, once all are in, and gives the chance that they make.</summary>
    public DrawRandom Close()
    {
        var (purpose, isSealed) = _open!.Value;
        string following = _table.Secrets.DrawUsertext(Number + 1);
        _shares[0] = new ReceiptShare(0, _serverUsertext, _table.Ruleset.Hash.Digest(_table.Seed, following));
        ReceiptShare[] shares = _shares!;
        for (int index = 0; index < shares.Length; index++)
        {
            var share = shares[index];
            _digests[index] = share.Next;
            string? shown = isSealed && share.Seat == 0 ? null : share.Usertext;
            _table.History.Tell(Audience.Public, new TableEvent.Share(Number, share.Seat, shown, share.Next));
        }

        _table.Digests.Add(_digests[0]);
        var random = new DrawRandom(
            DrawRandom.KeyOf(_table.Seed, Number, purpose, shares.Select(share => share.Usertext))
        );
        if (isSealed)
        {
            _sealed.Add(new TableEvent.Unseal(Number, _serverUsertext));
        }

        _draws.Add(new ReceiptDraw(Number, purpose, shares) { Sealed = isSealed });
        _open = null;
        _serverUsertext = following;
        return random;
    }

    public void Unseal()
    {
        _sealed.ForEach(line => _table.History.Tell(Audience.Public, line));
        _sealed.Clear();
    }

    /// <summary>A draw that never closed is recorded with no share but the one that proves a fraud.</summary>
    public IReadOnlyList<ReceiptDraw> Record()
    {
        if (_open is not { } open)
        {
            return _draws;
        }

        ReceiptShare[] proof = _mismatch is null ? [] : [_mismatch];
        return _draws.With(new ReceiptDraw(Number, open.Purpose, proof) { Sealed = open.IsSealed, Owed = true });
    }

    /// <summary>What the member has sent for a draw, if anything.</summary>
    private ReceiptShare? ShareOf(Member member, int draw)
    {
        int index = IndexOf(member);
        if (index < 1 || draw < 1)
        {
            return null;
        }

        if (draw < Number)
        {
            return _draws[draw - 1].Shares[index];
        }

        return draw == Number && IsOpen ? _shares[index] : null;
    }

    private int IndexOf(Member member) => Array.BinarySearch(_seats, member.Seat);
}

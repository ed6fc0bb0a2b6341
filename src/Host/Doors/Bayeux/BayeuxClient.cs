using System.Collections.Immutable;
using System.Net;
using Fairdice.Host.Operations.Budget;
using Fairdice.Protocol.Bayeux;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>One handshake's worth of client. It outlives any one request or socket.</summary>
internal sealed class BayeuxClient(string id, IPAddress? address, Mailbox mailbox, IDisposable pass, Share share)
{
    // A client sends again only what was in flight when its link broke.
    private const int RememberedPublishes = 1024;

    private readonly Lock _lock = new();
    private readonly HashSet<(int Id, int Content)> _published = [];
    private readonly Queue<(int Id, int Content)> _publishedInOrder = new();
    private ImmutableHashSet<string> _games = ImmutableHashSet.Create<string>(Protocol.Names.Comparer);
    private volatile bool _isGone;

    public string Id => id;

    public IPAddress? Address => address;

    public Mailbox Mailbox => mailbox;

    /// <summary>Guarded by the broker's lock.</summary>
    public HashSet<string> Subscriptions { get; } = [];

    /// <summary>The memory of its subscriptions. Guarded by the broker's lock.</summary>
    public Holding Holding { get; } = new(share);

    public bool IsGone => _isGone;

    /// <summary>The story tables at which it has a seat.</summary>
    public ImmutableHashSet<string> Games => Volatile.Read(ref _games);

    public void NoteSeat(string game, bool isTaken) =>
        ImmutableInterlocked.Update(ref _games, games => isTaken ? games.Add(game) : games.Remove(game));

    /// <summary>
    /// Remembers a publish. False if it is one that has been passed on already, sent again for want of an answer.
    /// </summary>
    public bool IsFirstSending(BayeuxMessage publish)
    {
        if (publish.Id is null)
        {
            return true;
        }

        // The content counts too, for the sake of clients that give all their messages one id.
        var content = default(HashCode);
        content.Add(publish.Channel);
        content.AddBytes(publish.Data);
        var key = (publish.Id.GetHashCode(StringComparison.Ordinal), content.ToHashCode());
        lock (_lock)
        {
            if (!_published.Add(key))
            {
                return false;
            }

            _publishedInOrder.Enqueue(key);
            if (_publishedInOrder.Count > RememberedPublishes)
            {
                _published.Remove(_publishedInOrder.Dequeue());
            }

            return true;
        }
    }

    public void End()
    {
        _isGone = true;
        mailbox.Close();
        pass.Dispose();
    }
}

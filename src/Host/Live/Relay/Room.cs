using Fairdice.Host.Operations.Budget;
using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Live.Relay;

/// <summary>
/// One relay room: who is in it, and who hears what. It has no socket, clock or lock. Its owner makes one call at a
/// time, flushes <see cref="Connections"/> after each, calls <see cref="Expire"/> at <see cref="Deadline"/>, and drops
/// it once it is empty.
/// </summary>
internal sealed class Room(int historyBytes, Holding? holding = null)
{
    public const int MaxIds = 50;
    public const int MaxConnectionsPerId = 16;

    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly List<Member> _members = [];
    private RoomHistory? _history;
    private long _nextNum;
    private long _timeMilliseconds;

    public bool IsEmpty => _members.Count == 0;

    /// <summary>The array is replaced and never changed, so it can be walked while the room moves on.</summary>
    public IRoomConnection[] Connections { get; private set; } = [];

    /// <summary>When the next member's grace runs out.</summary>
    public DateTimeOffset? Deadline => _members.Min(member => member.LeavesAt);

    public Admission Join(Entrant entrant, IRoomConnection connection, DateTimeOffset now)
    {
        Expire(now);
        var member = _members.Find(known => known.Id == entrant.Id);
        if (entrant.LastNum is { } lastNum)
        {
            return member is not null && Resume(member, lastNum, connection)
                ? Admission.Admitted
                : Admission.BadLastNum;
        }

        if (member is null && _members.Count == MaxIds)
        {
            return Admission.RoomIsFull;
        }

        if (member?.Connections.Count == MaxConnectionsPerId)
        {
            return Admission.TooManyConnections;
        }

        if (member is { IsNumbered: true })
        {
            Evict(member);
            Remove(member, now);
            member = null;
        }

        if (member is null)
        {
            member = new Member(entrant.Id, entrant.IsNumbered, _nextNum);
            _members.Add(member);
        }

        member.Connections.Add(connection);
        Regroup();
        var joiner = Announce(Intent.Joiner, member, null, now).Envelope;
        connection.Receive(
            new Parcel(joiner with { Intent = Intent.Welcome, From = joiner.To, To = joiner.From }),
            isReceipt: false
        );
        return Admission.Admitted;
    }

    public void Send(IRoomConnection connection, byte[] message, DateTimeOffset now)
    {
        if (MemberOn(connection) is not { } sender)
        {
            return;
        }

        var parcel = Announce(Intent.Peer, sender, message, now);
        if (sender.IsNumbered)
        {
            connection.Receive(parcel, isReceipt: true);
        }
    }

    public void Leave(IRoomConnection connection, DateTimeOffset now)
    {
        if (MemberOn(connection) is not { } member)
        {
            return;
        }

        member.Connections.Remove(connection);
        if (member.IsNumbered)
        {
            member.LeavesAt = now + Grace;
        }
        else if (member.Connections.Count == 0)
        {
            Remove(member, now);
        }

        Regroup();
    }

    /// <summary>Lets go of members whose grace has run out, and of events too old to resume from.</summary>
    public void Expire(DateTimeOffset now)
    {
        while (_members.Find(member => member.LeavesAt <= now) is { } gone)
        {
            Remove(gone, now);
        }

        _history?.Trim(now.ToUnixTimeMilliseconds());
    }

    private static void Evict(Member member)
    {
        member.Connections.ForEach(older => older.CloseAsReplaced());
        member.Connections.Clear();
    }

    private bool Resume(Member member, long lastNum, IRoomConnection connection)
    {
        bool wasSentToMember = member.IsNumbered && lastNum >= member.WelcomeNum && lastNum < _nextNum;
        if (!wasSentToMember || _history!.Latest(_nextNum - 1 - lastNum) is not { } missed)
        {
            return false;
        }

        Evict(member);
        member.Connections.Add(connection);
        member.LeavesAt = null;
        Regroup();
        connection.CatchUp([
            .. missed.Select(envelope => new MissedEnvelope(
                envelope,
                envelope.Intent == Intent.Peer && envelope.From[0] == member.Id
            )),
        ]);
        return true;
    }

    private void Remove(Member member, DateTimeOffset now)
    {
        Announce(Intent.Leaver, member, null, now);
        _members.Remove(member);
        Regroup();
    }

    /// <summary>Numbers an event, and hands it to everyone but its cause.</summary>
    private Parcel Announce(Intent intent, Member cause, byte[]? body, DateTimeOffset now)
    {
        _timeMilliseconds = Math.Max(_timeMilliseconds, now.ToUnixTimeMilliseconds());
        cause.Others ??= IdsBeside(cause);
        var parcel = new Parcel(
            new RoomEnvelope(intent, cause.Alone, cause.Others, _nextNum++, _timeMilliseconds, body)
        );
        _history?.Add(parcel.Envelope);
        foreach (var member in _members)
        {
            if (member != cause && (member.IsNumbered || intent != Intent.Leaver))
            {
                foreach (var connection in member.Connections)
                {
                    connection.Receive(parcel, isReceipt: false);
                }
            }
        }

        return parcel;
    }

    private string[] IdsBeside(Member member) =>
        [.. _members.Where(other => other != member).Select(other => other.Id)];

    private Member? MemberOn(IRoomConnection connection)
    {
        foreach (var member in _members)
        {
            if (member.Connections.Contains(connection))
            {
                return member;
            }
        }

        return null;
    }

    // Joins and leaves do this work so that messages need not.
    private void Regroup()
    {
        _members.ForEach(member => member.Others = null);
        Connections = [.. _members.SelectMany(member => member.Connections)];
        if (_members.Exists(member => member.IsNumbered))
        {
            _history ??= new RoomHistory(historyBytes, holding);
        }
        else
        {
            _history = null;
            holding?.Resize(0);
        }
    }

    private sealed class Member(string id, bool isNumbered, long welcomeNum)
    {
        public string Id => Alone[0];

        public bool IsNumbered => isNumbered;

        public long WelcomeNum => welcomeNum;

        public string[] Alone { get; } = [id];

        public string[]? Others { get; set; }

        public List<IRoomConnection> Connections { get; } = new(1);

        public DateTimeOffset? LeavesAt { get; set; }
    }
}

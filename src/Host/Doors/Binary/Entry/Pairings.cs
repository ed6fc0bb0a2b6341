using System.Collections.Concurrent;
using System.Net;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Protocol.Binary;

namespace Fairdice.Host.Doors.Binary.Entry;

/// <summary>
/// Matches second sockets to first ones. Socket 2 carries the key, so a SID works once, from one address, for a moment.
/// </summary>
internal sealed class Pairings(DoorServices services, Entropy entropy)
{
    public static readonly TimeSpan Window = TimeSpan.FromSeconds(5);

    // Only an address that holds nearly every SID at once gets through this many.
    private const int Tries = 16;

    private readonly ConcurrentDictionary<(IPAddress? Address, int Sid), Pairing> _armed = new();

    /// <summary>Null if this address has no SID left.</summary>
    public Pairing? ArmFresh(IPAddress? address)
    {
        for (int tried = 0; tried < Tries; tried++)
        {
            int sid = FieldReader.ToNumber(entropy.Bytes("sid").AsSpan(0, BinaryVersion.SidBytes));
            var pairing = new Pairing(this, address, sid);
            if (_armed.TryAdd(pairing.Key, pairing))
            {
                return pairing.Start(services.Time);
            }
        }

        return null;
    }

    /// <summary>For a rejoin, which takes over from any earlier attempt that still waits.</summary>
    public Pairing ArmAgain(IPAddress? address, int sid)
    {
        var pairing = new Pairing(this, address, sid);
        _armed[pairing.Key] = pairing;
        return pairing.Start(services.Time);
    }

    /// <summary>Answers a second socket, and keeps it open for as long as its first one needs it.</summary>
    public async Task ServeAsync(BinarySocket socket, int sid)
    {
        bool mayGuess = services.Gate.CheckGuesses(socket.Address) is null;
        if (mayGuess && _armed.TryRemove((socket.Address, sid), out var pairing) && pairing.Offer(socket) is { } use)
        {
            await use;
            return;
        }

        services.Gate.CountGuess(socket.Address);
        socket.Send(0);
    }

    /// <summary>One SID's life. Disposing it lets the second socket go.</summary>
    internal sealed class Pairing(Pairings owner, IPAddress? address, int sid) : IDisposable
    {
        private readonly TaskCompletionSource<BinarySocket> _offered = new(
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private ITimer? _expiry;

        public int Sid => sid;

        public (IPAddress? Address, int Sid) Key => (address, sid);

        public Pairing Start(TimeProvider time)
        {
            _expiry = time.CreateTimer(_ => _offered.TrySetCanceled(), null, Window, Timeout.InfiniteTimeSpan);
            return this;
        }

        /// <summary>Null if it is too late.</summary>
        public Task? Offer(BinarySocket socket) => _offered.TrySetResult(socket) ? _released.Task : null;

        /// <summary>Is cancelled when the time is up.</summary>
        public async Task<BinarySocket> AcceptAsync(CancellationToken cancellation)
        {
            var second = await _offered.Task.WaitAsync(cancellation);
            second.Relax();
            second.Send(1);
            return second;
        }

        public void Dispose()
        {
            _expiry?.Dispose();
            owner._armed.TryRemove(KeyValuePair.Create(Key, this));
            _offered.TrySetCanceled();
            _released.TrySetResult();
        }
    }
}

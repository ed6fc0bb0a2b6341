using System.Collections.Concurrent;
using System.Net;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;

namespace Fairdice.Host.Operations.Budget;

/// <summary>
/// The memory, disk and processor time that all clients draw on, and who has drawn what. A <see cref="Share"/> is a
/// part of what is still free, so it shrinks as the server fills: whoever holds most is refused first, and there is
/// always room for someone who holds little.
/// </summary>
internal sealed class ServerBudget : ISweepable
{
    private const long Megabyte = 1024 * 1024;

    // For a database whose disk the server cannot see.
    private const long UnseenDiskBytes = 64 * 1024 * Megabyte;

    // An account with no more than this on it is not worth its own memory.
    private const long TriflingDiskBytes = 64 * 1024;
    private const double TriflingWorkSeconds = 0.01;

    private static readonly TimeSpan DiskFadesIn = TimeSpan.FromDays(1);

    private readonly ConcurrentDictionary<string, Account> _sessions = new(Names.Comparer);
    private readonly ConcurrentDictionary<IPAddress, Account> _addresses = [];
    private readonly TimeProvider _time;
    private readonly long? _givenDiskBytes;
    private readonly bool _sparesLoopback;
    private DateTimeOffset _sweptAt;

    public ServerBudget(ServerSettings settings, TimeProvider time, ServerMetrics metrics)
    {
        _time = time;
        _sweptAt = time.GetUtcNow();
        _sparesLoopback = !settings.IsGiven(Limits.ConnectionsPerAddress);
        _givenDiskBytes = settings.Get(Limits.DiskMegabytes) * Megabyte;
        DiskBytes = _givenDiskBytes ?? UnseenDiskBytes;

        // The other half is for garbage, for work in progress and for the server itself.
        MemoryBytes =
            settings.Get(Limits.MemoryMegabytes) * Megabyte ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        Metrics = metrics;
        metrics.Gauge("budget_bytes", "The memory that clients may hold in all.", () => MemoryBytes);
        metrics.Gauge("budget_used_bytes", "The part of it that they hold.", () => Total.Memory);
    }

    public long MemoryBytes { get; }

    public long DiskBytes { get; private set; }

    public Account Total { get; } = new();

    public SlowLane Lane { get; } = new(Math.Max(Environment.ProcessorCount / 2, 1));

    public ServerMetrics Metrics { get; }

    /// <summary>For what no client has asked for, such as a deadline's work at a table that nobody is at.</summary>
    public Share House => new(this, new Account(), Address: null);

    public Share ShareOf(string session, IPAddress? address) =>
        ShareOf(_sessions.GetOrAdd(session, static _ => new Account()), address);

    /// <summary>For one thing, such as a request or a room, that belongs to no session.</summary>
    public Holding NewHolding(IPAddress? address) => new(ShareOf(new Account(), address));

    /// <summary>For a connection or a room that has no session, and keeps an account of its own.</summary>
    public Share ShareOf(Account own, IPAddress? address)
    {
        var key = Addresses.KeyOf(address, _sparesLoopback);
        return new Share(this, own, key is null ? null : _addresses.GetOrAdd(key, static _ => new Account()));
    }

    /// <summary>Unless the operator has named a figure, clients may fill half of what the disk has left.</summary>
    public void NoteFreeDisk(long? bytes) =>
        DiskBytes = _givenDiskBytes ?? (Total.Disk + (bytes / 2)) ?? UnseenDiskBytes;

    public void Sweep()
    {
        var now = _time.GetUtcNow();
        double faded = Math.Clamp((now - _sweptAt) / DiskFadesIn, 0, 1);
        _sweptAt = now;
        Fade(Total, faded);
        Sweep(_sessions, faded);
        Sweep(_addresses, faded);
    }

    private static void Fade(Account account, double part) => account.AddDisk(-(long)(account.Disk * part));

    private static void Sweep<TKey>(ConcurrentDictionary<TKey, Account> accounts, double faded)
        where TKey : notnull
    {
        foreach (var (key, account) in accounts)
        {
            Fade(account, faded);
            if (account is { Memory: 0, Disk: < TriflingDiskBytes, Work: < TriflingWorkSeconds })
            {
                accounts.TryRemove(key, out _);
            }
        }
    }
}

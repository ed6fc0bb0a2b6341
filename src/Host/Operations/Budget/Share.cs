using Fairdice.Protocol;

namespace Fairdice.Host.Operations.Budget;

/// <summary>
/// One client's standing with the <see cref="ServerBudget"/>. Its session may hold half as much as is still free, and
/// its address as much.
/// </summary>
/// <param name="Budget">What it is a share of.</param>
/// <param name="Own">Its session's account, or else its connection's.</param>
/// <param name="Address">Null for an address that is spared.</param>
internal readonly record struct Share(ServerBudget Budget, Account Own, Account? Address)
{
    // The last eighth of the memory is kept for those who hold less than this: the less, the more of it is theirs.
    private const long LightBytes = 1024 * 1024;

    // Beyond this much recent work, a client's next turn waits in the slow lane.
    private const double BusySessionSeconds = 0.3;
    private const double BusyAddressSeconds = 1;

    // While others queue there, a stream of newcomers must not each get a whole allowance beside them.
    private const double BusySecondsInCrowd = 0.02;

    private static readonly Refusal NoMemory = Refusal.Limit(
        "that would take more than your share of the server's memory; close or leave something, or try again later"
    );

    private static readonly Refusal NoDisk = Refusal.Limit(
        "you have stored your share of the server's disk for the day; you may still finish and close your tables"
    );

    /// <summary>Whether the client has had more than its share of the processor lately.</summary>
    public bool IsBusy => Own.Work > BusySessionSeconds || Address?.Work > BusyAddressSeconds;

    /// <summary>Null if the client may hold that much more.</summary>
    public Refusal? CheckMemory(long more = 0) =>
        Fits(Own.Memory + more, Address?.Memory + more, FreeTo(Own.Memory + more) - more) ? null : Count(NoMemory);

    /// <summary>Null if one thing of that size is within what a session may hold, whoever holds it now.</summary>
    public Refusal? CheckSize(long bytes) => Fits(bytes, null, FreeTo(bytes)) ? null : Count(NoMemory);

    public Refusal? CheckDisk(long more = 0) =>
        Fits(Own.Disk + more, Address?.Disk + more, Budget.DiskBytes - Budget.Total.Disk - more) ? null : Count(NoDisk);

    /// <summary>Null if what the client has stored lately is within its share of some smaller room.</summary>
    public Refusal? CheckDiskAgainst(long free) => Fits(Own.Disk, Address?.Disk, free) ? null : Count(NoDisk);

    public void AddMemory(long bytes)
    {
        Budget.Total.AddMemory(bytes);
        Own.AddMemory(bytes);
        Address?.AddMemory(bytes);
    }

    public void AddDisk(long bytes)
    {
        Budget.Total.AddDisk(bytes);
        Own.AddDisk(bytes);
        Address?.AddDisk(bytes);
    }

    public void AddWork(TimeSpan time)
    {
        Own.AddWork(time);
        Address?.AddWork(time);
    }

    /// <summary>
    /// Awaited before work that may take more than microseconds. A turn must end before its holder asks for another.
    /// </summary>
    /// <param name="isHeavy">Whether the work is known to need much time or memory.</param>
    public async ValueTask<Turn> TakeTurnAsync(bool isHeavy = false)
    {
        bool isSlow = isHeavy || IsBusy || (Budget.Lane.IsCrowded && Own.Work > BusySecondsInCrowd);
        if (isSlow)
        {
            await Budget.Lane.EnterAsync(Own, Address);
        }

        return new Turn(this, isSlow);
    }

    /// <summary>
    /// Gives work a turn until it first waits, as it may for a peer or for a turn of its own, and then lets it finish.
    /// </summary>
    public async Task BeginInTurnAsync(Func<Task> work)
    {
        Task running;
        using (await TakeTurnAsync())
        {
            running = work();
        }

        await running;
    }

    private static bool Fits(long own, long? byAddress, long free) => own <= free / 2 && !(byAddress > free);

    private long FreeTo(long holding)
    {
        long reserve = Budget.MemoryBytes / 8 * Math.Min(holding, LightBytes) / LightBytes;
        return Budget.MemoryBytes - Budget.Total.Memory - reserve;
    }

    private Refusal Count(Refusal refusal)
    {
        Budget.Metrics.Refused();
        return refusal;
    }
}

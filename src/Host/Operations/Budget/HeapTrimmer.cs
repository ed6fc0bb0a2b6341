namespace Fairdice.Host.Operations.Budget;

/// <summary>
/// Gives memory back to the system when the server goes quiet. The collector works only as objects are made, so it
/// would otherwise keep the garbage of a rush for as long as the quiet lasts.
/// </summary>
internal sealed class HeapTrimmer : IDisposable
{
    private const long Megabyte = 1024 * 1024;

    // About a hundred rolls.
    private const long QuietBytes = Megabyte;
    private const long WorthwhileBytes = 8 * Megabyte;

    // Everyone waits while the heap is compacted, and for a larger one they would notice.
    private const long LargestBytes = 128 * Megabyte;

    private static readonly TimeSpan Every = TimeSpan.FromSeconds(5);

    private readonly Timer _timer;
    private long _allocated;
    private long? _trimmedTo;

    public HeapTrimmer() => _timer = new Timer(_ => Look(), null, Every, Every);

    private static long Committed => GC.GetGCMemoryInfo().TotalCommittedBytes;

    public void Dispose() => _timer.Dispose();

    private void Look()
    {
        long before = _allocated;
        _allocated = GC.GetTotalAllocatedBytes();
        bool isQuiet = _allocated - before < QuietBytes;
        bool hasGrown = _trimmedTo is null || Committed > _trimmedTo + WorthwhileBytes;
        if (isQuiet && hasGrown && GC.GetTotalMemory(forceFullCollection: false) < LargestBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            _trimmedTo = Committed;
        }
    }
}

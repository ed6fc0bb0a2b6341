using Fairdice.Protocol;

namespace Fairdice.Host.Operations.Budget;

/// <summary>
/// The memory that one thing, such as a table or a queue, holds out of a client's share. Its owner calls it from one
/// thread at a time.
/// </summary>
internal sealed class Holding(Share share) : IDisposable
{
    public Share Share => share;

    public long Bytes { get; private set; }

    /// <summary>Refuses to grow past the share. Shrinking always works.</summary>
    public Refusal? TryResize(long bytes)
    {
        if (bytes > Bytes && share.CheckMemory(bytes - Bytes) is { } refusal)
        {
            return refusal;
        }

        Resize(bytes);
        return null;
    }

    /// <summary>Records what is held already.</summary>
    public void Resize(long bytes)
    {
        if (bytes != Bytes)
        {
            share.AddMemory(bytes - Bytes);
            Bytes = bytes;
        }
    }

    public void Dispose() => Resize(0);
}

using System.Buffers;

namespace Fairdice.Host.Doors.Transport;

/// <summary>Buffers that a connection holds only while a message passes.</summary>
internal static class PooledBytes
{
    /// <summary>Trades a rented buffer, or an empty one, for a larger one that starts with the same bytes.</summary>
    public static byte[] Grow(byte[] buffer, int usedBytes, int leastBytes)
    {
        byte[] larger = ArrayPool<byte>.Shared.Rent(leastBytes);
        buffer.AsSpan(0, usedBytes).CopyTo(larger);
        ArrayPool<byte>.Shared.Return(buffer);
        return larger;
    }
}

using System.Buffers.Binary;
using System.Text;

namespace Fairdice.Host.Doors.Transport.WebSockets;

/// <summary>
/// Whole frames, as RFC 6455 section 5.2 lays them out. A server's are not masked, so one array serves every reader.
/// </summary>
internal static class Frames
{
    private const byte FinalText = 0x81;
    private const byte FinalClose = 0x88;
    private const byte FinalPing = 0x89;
    private const byte TwoByteLength = 126;
    private const byte EightByteLength = 127;

    public static byte[] Ping { get; } = [FinalPing, 0];

    public static byte[] Text(ReadOnlySpan<byte> utf8) => Frame(FinalText, utf8);

    public static byte[] Close(int code, string reason) =>
        Frame(FinalClose, [(byte)(code >> 8), (byte)code, .. Encoding.UTF8.GetBytes(reason)]);

    public static bool IsClose(byte[] frame) => frame[0] == FinalClose;

    private static byte[] Frame(byte kind, ReadOnlySpan<byte> payload)
    {
        if (payload.Length < TwoByteLength)
        {
            return [kind, (byte)payload.Length, .. payload];
        }

        if (payload.Length <= ushort.MaxValue)
        {
            return [kind, TwoByteLength, (byte)(payload.Length >> 8), (byte)payload.Length, .. payload];
        }

        Span<byte> length = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(length, payload.Length);
        return [kind, EightByteLength, .. length, .. payload];
    }
}

using System.Text;
using Fairdice.Protocol.Topple;

namespace Fairdice.Protocol.Binary;

/// <summary>Builds one message, to be written whole: the original client reads a name with a single call.</summary>
internal sealed class Packet(BinaryVersion version)
{
    private readonly List<byte> _bytes = [];

    public static implicit operator byte[](Packet packet) => [.. packet._bytes];

    public Packet Byte(int value) => Number(value, 1);

    public Packet Code<TCode>(TCode code)
        where TCode : struct, Enum => Byte((byte)(object)code);

    public Packet Bool(bool value) => Byte(value ? 1 : 0);

    /// <summary>Big-endian.</summary>
    public Packet Number(int value, int size)
    {
        for (int shift = (size - 1) * 8; shift >= 0; shift -= 8)
        {
            _bytes.Add((byte)(value >> shift));
        }

        return this;
    }

    public Packet Id(int id) => Number(id, version.IdBytes);

    /// <summary>Two dimensions: a position, or a width and a height.</summary>
    public Packet Pair(int across, int down) =>
        Number(across, version.DimensionBytes).Number(down, version.DimensionBytes);

    public Packet Pair(Position at) => Pair(at.X, at.Y);

    public Packet Bytes(ReadOnlySpan<byte> bytes)
    {
        _bytes.AddRange(bytes);
        return this;
    }

    /// <summary>UTF-8, after its length in one byte.</summary>
    public Packet Text(string text) =>
        Byte(checked((byte)Encoding.UTF8.GetByteCount(text))).Bytes(Encoding.UTF8.GetBytes(text));
}

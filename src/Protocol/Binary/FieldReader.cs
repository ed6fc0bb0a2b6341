using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using Fairdice.Protocol.Topple;

namespace Fairdice.Protocol.Binary;

/// <summary>
/// Reads the binary protocol's fields, however the network has cut them up. Each read throws
/// <see cref="EndOfStreamException"/> at the end.
/// </summary>
internal sealed class FieldReader(PipeReader input)
{
    /// <summary>
    /// Big-endian. A number too large for an <see cref="int"/> is off any board, and stays so as the largest one.
    /// </summary>
    public static int ToNumber(ReadOnlySpan<byte> bytes)
    {
        long number = 0;
        foreach (byte next in bytes)
        {
            number = (number << 8) | next;
        }

        return (int)Math.Min(number, int.MaxValue);
    }

    public static Position ToPosition(ReadOnlySpan<byte> bytes) =>
        new(ToNumber(bytes[..(bytes.Length / 2)]), ToNumber(bytes[(bytes.Length / 2)..]));

    /// <summary>
    /// How many bytes a text has whose length may count UTF-16 units, as the original client's does. It is the bytes of
    /// that many units if they are all there and are text, and else the length as it stands.
    /// </summary>
    public static int LengthOfUnits(ReadOnlySpan<byte> arrived, int length)
    {
        int bytes = 0;
        int units = 0;
        while (units < length)
        {
            var status = Rune.DecodeFromUtf8(arrived[bytes..], out var letter, out int size);
            bool runsIntoNextField = bytes >= length && Rune.IsControl(letter);
            if (status != OperationStatus.Done || runsIntoNextField)
            {
                return length;
            }

            bytes += size;
            units += letter.Utf16SequenceLength;
        }

        return bytes;
    }

    public async ValueTask<byte> ByteAsync(CancellationToken cancellation) =>
        (await BytesAsync(1, cancellation).ConfigureAwait(false))[0];

    public async ValueTask<int> NumberAsync(int size, CancellationToken cancellation) =>
        ToNumber(await BytesAsync(size, cancellation).ConfigureAwait(false));

    public async ValueTask<byte[]> BytesAsync(int count, CancellationToken cancellation) =>
        count == 0 ? [] : Take(await FillAsync(count, cancellation).ConfigureAwait(false), count);

    /// <summary>Whatever has arrived: at least one byte.</summary>
    public async ValueTask<byte[]> SomeAsync(int most, CancellationToken cancellation)
    {
        var arrived = await FillAsync(1, cancellation).ConfigureAwait(false);
        return Take(arrived, (int)Math.Min(arrived.Length, most));
    }

    /// <summary>A length of one byte, and then the text.</summary>
    public async ValueTask<byte[]> TextAsync(bool mayCountUnits, CancellationToken cancellation)
    {
        int length = await ByteAsync(cancellation).ConfigureAwait(false);
        if (length == 0)
        {
            return [];
        }

        var arrived = await FillAsync(length, cancellation).ConfigureAwait(false);
        if (!mayCountUnits)
        {
            return Take(arrived, length);
        }

        const int MostBytesPerLetter = 4;
        var candidate = arrived.Slice(0, Math.Min(arrived.Length, MostBytesPerLetter * length));
        return Take(arrived, LengthOfUnits(candidate.ToArray(), length));
    }

    private byte[] Take(ReadOnlySequence<byte> arrived, int count)
    {
        byte[] taken = arrived.Slice(0, count).ToArray();
        input.AdvanceTo(arrived.GetPosition(count));
        return taken;
    }

    private async ValueTask<ReadOnlySequence<byte>> FillAsync(int count, CancellationToken cancellation)
    {
        while (true)
        {
            var read = await input.ReadAsync(cancellation).ConfigureAwait(false);
            if (read.Buffer.Length >= count)
            {
                return read.Buffer;
            }

            input.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            if (read.IsCompleted)
            {
                throw new EndOfStreamException("The other end closed the connection.");
            }
        }
    }
}

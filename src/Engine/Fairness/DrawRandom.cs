using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;

namespace Fairdice.Engine.Fairness;

/// <summary>The chance that one draw yields: an endless run of numbers that follows from every seat's secret.</summary>
public sealed class DrawRandom
{
    private const long WordValues = 1L << 32;

    private readonly byte[] _key;
    private readonly byte[] _block = new byte[HMACSHA256.HashSizeInBytes];
    private IncrementalHash? _keyed;
    private int _blocksMade;
    private int _offset = HMACSHA256.HashSizeInBytes;

    internal DrawRandom(byte[] key) => _key = key;

    internal static byte[] KeyOf(string seed, int number, string purpose, IEnumerable<string> usertexts) =>
        Sha256Text.Hash(seed, $"draw {number} {purpose} {string.Join(' ', usertexts)}");

    /// <summary>
    /// The value that a word gives, or null if it falls in the uneven remainder and must be passed over.
    /// </summary>
    internal static long? Reduce(uint word, long bound) =>
        word < WordValues - (WordValues % bound) ? word % bound : null;

    /// <summary>The same run, for another reader.</summary>
    internal DrawRandom FromStart() => new(_key);

    internal long Below(long bound)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bound, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bound, WordValues);
        while (true)
        {
            if (Reduce(NextWord(), bound) is { } value)
            {
                return value;
            }
        }
    }

    /// <summary>One of the numbers 0 to <paramref name="bound"/> - 1, each as likely as any other.</summary>
    public int Below(int bound) => (int)Below((long)bound);

    /// <summary>The numbers 1 to <paramref name="count"/>, shuffled.</summary>
    public int[] Shuffled(int count)
    {
        int[] items = [.. Enumerable.Range(1, count)];

        // Setting up the key costs more than a block does, and a long shuffle takes many thousands.
        using var keyed = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, _key);
        _keyed = keyed;
        for (int index = count - 1; index > 0; index--)
        {
            int other = Below(index + 1);
            (items[index], items[other]) = (items[other], items[index]);
        }

        _keyed = null;
        return items;
    }

    private void MakeBlock()
    {
        Span<byte> counter = stackalloc byte[10];
        _blocksMade++.TryFormat(counter, out int length, provider: CultureInfo.InvariantCulture);
        if (_keyed is null)
        {
            HMACSHA256.HashData(_key, counter[..length], _block);
            return;
        }

        _keyed.AppendData(counter[..length]);
        _keyed.GetHashAndReset(_block);
    }

    private uint NextWord()
    {
        if (_offset == _block.Length)
        {
            MakeBlock();
            _offset = 0;
        }

        _offset += sizeof(uint);
        return BinaryPrimitives.ReadUInt32BigEndian(_block.AsSpan(_offset - sizeof(uint)));
    }
}

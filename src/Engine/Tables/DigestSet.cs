namespace Fairdice.Engine.Tables;

/// <summary>
/// Every digest that a table has seen, in eight bytes each. A repeat is always found. A fresh digest is taken for one
/// about once in ten million of the largest games, and its sender is then asked for another.
/// </summary>
internal sealed class DigestSet
{
    private const ulong Empty = 0;

    // Open addressing, at most four fifths full. A HashSet would take three times the room.
    private ulong[] _slots = new ulong[8];
    private int _count;

    public long Bytes => _slots.LongLength * sizeof(ulong);

    public bool Contains(string digest) => SlotOf(Fingerprint(digest)) != Empty;

    public void Add(string digest)
    {
        ulong fingerprint = Fingerprint(digest);
        SlotOf(fingerprint) = fingerprint;
        if (++_count > _slots.Length * 4 / 5)
        {
            Grow();
        }
    }

    // FNV-1a. Whoever crafts a collision only has their own digest refused.
    private static ulong Fingerprint(string digest)
    {
        ulong hash = 14695981039346656037;
        foreach (char digit in digest)
        {
            hash = (hash ^ digit) * 1099511628211;
        }

        return Math.Max(hash, Empty + 1);
    }

    /// <summary>Where a fingerprint is, or else where it would go.</summary>
    private ref ulong SlotOf(ulong fingerprint)
    {
        int mask = _slots.Length - 1;
        int index = HashCode.Combine((uint)fingerprint, (uint)(fingerprint >> 32)) & mask;
        while (_slots[index] != Empty && _slots[index] != fingerprint)
        {
            index = (index + 1) & mask;
        }

        return ref _slots[index];
    }

    private void Grow()
    {
        ulong[] old = _slots;
        _slots = new ulong[old.Length * 2];
        foreach (ulong fingerprint in old.Where(slot => slot != Empty))
        {
            SlotOf(fingerprint) = fingerprint;
        }
    }
}

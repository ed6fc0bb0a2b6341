using System.Numerics;

namespace Fairdice.Host.Doors.Transport.WebSockets;

/// <summary>Where UTF-8 that is sound so far has stopped.</summary>
/// <param name="BytesOwed">What its last character still lacks.</param>
internal readonly record struct Utf8Ending(int BytesOwed)
{
    private const int LongestCharacter = 4;

    public bool IsMidCharacter => BytesOwed > 0;

    public Utf8Ending After(ReadOnlySpan<byte> more)
    {
        int owed = BytesOwed;
        foreach (byte next in more[Math.Max(0, more.Length - LongestCharacter)..])
        {
            // A first byte has a leading one for each byte of its character, a later byte has one, and ASCII none.
            int leadingOnes = BitOperations.LeadingZeroCount(~((uint)next << 24));
            owed = Math.Max(0, leadingOnes == 1 ? owed - 1 : leadingOnes - 1);
        }

        return new Utf8Ending(owed);
    }
}

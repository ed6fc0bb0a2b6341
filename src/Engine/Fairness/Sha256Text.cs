using System.Security.Cryptography;
using System.Text;

namespace Fairdice.Engine.Fairness;

/// <summary>
/// SHA-256 of short texts. Setting up OpenSSL's context costs more than hashing a seed does, so each thread keeps one.
/// </summary>
internal static class Sha256Text
{
    private const int StackBytes = 1024;

    [ThreadStatic]
    private static IncrementalHash? s_hash;

    /// <summary>Hashes the UTF-8 of two texts in a row.</summary>
    public static byte[] Hash(string first, string second = "")
    {
        int length = Encoding.UTF8.GetByteCount(first) + Encoding.UTF8.GetByteCount(second);
        var bytes = length <= StackBytes ? stackalloc byte[length] : new byte[length];
        Encoding.UTF8.GetBytes(second, bytes[Encoding.UTF8.GetBytes(first, bytes)..]);
        s_hash ??= IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        s_hash.AppendData(bytes);
        return s_hash.GetHashAndReset();
    }
}

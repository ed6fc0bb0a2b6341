using System.Text;
using Fairdice.Protocol;
using Org.BouncyCastle.Crypto.Digests;

namespace Fairdice.Engine.Fairness;

/// <summary>A hash that a table's digests can use.</summary>
internal sealed class HashKind
{
    private readonly Func<string, string, byte[]> _hash;

    private HashKind(string name, int digits, Func<string, string, byte[]> hash)
    {
        Name = name;
        Digits = digits;
        _hash = hash;
    }

    public static HashKind Sha256 { get; } = new("sha256", 64, Sha256Text.Hash);

    public static HashKind Tiger { get; } = new("tiger", 48, HashWithTiger);

    public string Name { get; }

    /// <summary>The length of a digest in hex digits.</summary>
    public int Digits { get; }

    public static HashKind? Find(string? name) => Array.Find([Sha256, Tiger], kind => kind.Name == name);

    public string Digest(string sharedText, string usertext) => Convert.ToHexString(_hash(sharedText, usertext));

    public bool Opens(string sharedText, string usertext, string? digest) =>
        Hex.Same(Digest(sharedText, usertext), digest);

    private static byte[] HashWithTiger(string sharedText, string usertext)
    {
        var tiger = new TigerDigest();
        byte[] digest = new byte[tiger.GetDigestSize()];
        tiger.BlockUpdate(Encoding.UTF8.GetBytes(sharedText + usertext));
        tiger.DoFinal(digest);
        return digest;
    }
}

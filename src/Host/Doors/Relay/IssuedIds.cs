using System.Security.Cryptography;
using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Relay;

/// <summary>
/// The ids that the server gives out, and the cookies that prove them. Every member sees the ids, so an id alone proves
/// nothing.
/// </summary>
internal sealed class IssuedIds(SigningKey key, Entropy entropy)
{
    private const string Prefix = "fd-";
    private const int IdBytes = 10;

    // Ed25519 is deterministic, and the key signs nothing else but receipts. So this is a secret, and the same wherever
    // the key is.
    private readonly byte[] _secret = SHA256.HashData(
        Convert.FromHexString(key.Sign("fairdice room cookies"u8.ToArray()))
    );

    /// <summary>Whether an id has the form of an issued one. No client may bring such an id as its own.</summary>
    public static bool LooksIssued(string id) =>
        id.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) && Hex.IsHex(id.AsSpan(Prefix.Length), IdBytes * 2);

    public string Issue() => Prefix + Convert.ToHexStringLower(entropy.Bytes("room id"), 0, IdBytes);

    /// <summary>An own id for a client that has none, which it can bring again to resume.</summary>
    public string Suggest() => Convert.ToHexStringLower(entropy.Bytes("own room id"), 0, IdBytes);

    public string CookieFor(string id) =>
        $"{id}.{Convert.ToHexStringLower(HMACSHA256.HashData(_secret, Encoding.UTF8.GetBytes(id)))}";

    /// <summary>Null for a cookie that this server did not make.</summary>
    public string? IdIn(string? cookie)
    {
        if (cookie is null)
        {
            return null;
        }

        string id = cookie.Split('.')[0];
        byte[] expected = Encoding.UTF8.GetBytes(CookieFor(id));
        return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(cookie), expected) ? id : null;
    }
}

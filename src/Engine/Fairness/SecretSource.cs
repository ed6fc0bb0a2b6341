using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Fairdice.Engine.Fairness;

/// <summary>Derives any number of secrets from 32 bytes. Knowing some of them tells nothing about the others.</summary>
internal sealed class SecretSource(byte[] root)
{
    public const int RootBytes = 32;

    public byte[] Bytes(string purpose) => HMACSHA256.HashData(root, Encoding.UTF8.GetBytes(purpose));

    public string Hex(string purpose, int digits) =>
        Convert.ToHexString(
            HKDF.Expand(HashAlgorithmName.SHA256, root, (digits + 1) / 2, Encoding.UTF8.GetBytes(purpose))
        )[..digits];

    public string DiceUsertext() => Hex("dice", DiceOutcome.UsertextDigits);

    public string DrawUsertext(int number) => Convert.ToHexString(Bytes($"draw {number}"));

    /// <summary>For a bot's whims, never for a game's chance.</summary>
    public Random Whims(string purpose) => new(BinaryPrimitives.ReadInt32BigEndian(Bytes($"whims {purpose}")));
}

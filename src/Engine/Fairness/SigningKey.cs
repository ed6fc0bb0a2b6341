using Fairdice.Protocol;
using Org.BouncyCastle.Math.EC.Rfc8032;

namespace Fairdice.Engine.Fairness;

/// <summary>An Ed25519 key pair. Public keys and signatures are upper-case hex.</summary>
internal sealed class SigningKey
{
    private readonly byte[] _private;
    private readonly byte[] _public = new byte[Ed25519.PublicKeySize];

    public SigningKey(byte[] privateKey)
    {
        _private = privateKey;
        Ed25519.GeneratePublicKey(_private, 0, _public, 0);
        PublicKey = Convert.ToHexString(_public);
    }

    public string PublicKey { get; }

    public static bool Verify(string publicKey, byte[] message, string signature) =>
        Hex.IsHex(publicKey, Ed25519.PublicKeySize * 2)
        && Hex.IsHex(signature, Ed25519.SignatureSize * 2)
        && Ed25519.Verify(
            Convert.FromHexString(signature),
            0,
            Convert.FromHexString(publicKey),
            0,
            message,
            0,
            message.Length
        );

    public string Sign(byte[] message) => Sign(message, message.Length);

    /// <summary>Signs the start of a buffer.</summary>
    public string Sign(byte[] message, int length)
    {
        byte[] signature = new byte[Ed25519.SignatureSize];
        Ed25519.Sign(_private, 0, _public, 0, message, 0, length, signature, 0);
        return Convert.ToHexString(signature);
    }
}

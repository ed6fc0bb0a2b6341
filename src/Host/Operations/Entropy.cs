using System.Security.Cryptography;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Host.Operations;

/// <summary>
/// Where the server's secrets come from: the system's generator or, for snapshot tests, <c>--insecure-seed</c>.
/// </summary>
internal sealed class Entropy(int? insecureSeed)
{
    private static readonly DateTimeOffset FirstStamp = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly SecretSource? _seeded = insecureSeed is { } seed
        ? new(Sha256Text.Hash(Decimals.Write(seed)))
        : null;
    private readonly Dictionary<string, int> _uses = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>What seeds and receipts show as the time on an insecure server.</summary>
    public DateTimeOffset? InsecureStamp => insecureSeed is { } seed ? FirstStamp.AddSeconds(seed) : null;

    /// <summary>
    /// 32 bytes. Seeded ones follow from the purpose alone, so the order in which clients arrive does not change them.
    /// </summary>
    public byte[] Bytes(string purpose)
    {
        if (_seeded is null)
        {
            return RandomNumberGenerator.GetBytes(SecretSource.RootBytes);
        }

        lock (_uses)
        {
            int use = _uses.GetValueOrDefault(purpose) + 1;
            _uses[purpose] = use;
            return _seeded.Bytes($"{purpose} {use}");
        }
    }
}

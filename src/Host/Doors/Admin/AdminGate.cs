using System.Net;
using System.Security.Cryptography;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Doors.Admin;

/// <summary>
/// Lets in the holder of a token. Loopback is throttled too, since a proxy can make anyone seem to come from there.
/// </summary>
internal sealed class AdminGate(
    ServerSettings settings,
    TimeProvider time,
    ServerMetrics metrics,
    ILogger<AdminGate> log
) : ISweepable
{
    public const int RefusalsPerMinute = 10;
    private const int ShortestToken = 16;

    // Beyond this many addresses at once, all further ones count as one.
    private const int MostAddresses = 10_000;
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    private readonly Dictionary<IPAddress, (DateTimeOffset Since, int Count)> _refusals = [];

    /// <summary>New at each start, and known only to whoever can read the data folder.</summary>
    public string LocalToken { get; } = RandomNumberGenerator.GetHexString(64);

    public static void CheckToken(ServerSettings settings)
    {
        if (settings.Get(AdminFeature.Token)?.Trim() is not { } token)
        {
            return;
        }

        if (token.Length < ShortestToken || !IsSendable(token))
        {
            throw new PlainException(
                $"--admin-token needs {ShortestToken} or more ASCII characters, and no space; `openssl rand -hex 24` makes one."
            );
        }

        if (token == settings.Get(CoreSettings.Password)?.Trim())
        {
            throw new PlainException("--admin-token must differ from --password, which every player knows.");
        }
    }

    /// <summary>Whether an HTTP header can carry it.</summary>
    public static bool IsSendable(string token) => token.All(letter => letter is > ' ' and <= '~');

    public bool IsLocal(string? token) => Matches(token, LocalToken);

    /// <summary>
    /// Null if the token is right. The local one cannot be guessed, so no guesser can lock its holder out.
    /// </summary>
    public Refusal? Check(IPAddress address, string? token)
    {
        if (IsLocal(token))
        {
            return null;
        }

        lock (_refusals)
        {
            var key = KeyOf(address);
            var (since, count) = Recent(key);
            if (count >= RefusalsPerMinute)
            {
                return Refusal.Limit("your address has been refused too often; wait a minute");
            }

            if (Matches(token, settings.Get(AdminFeature.Token)?.Trim()))
            {
                return null;
            }

            _refusals[key] = (since, count + 1);
            if (count == 0)
            {
                log.AdminRefused(address);
            }
        }

        metrics.Refused();
        return new Refusal(ErrorCodes.BadPassword, "this needs the token that the server was given as --admin-token");
    }

    public void Sweep()
    {
        lock (_refusals)
        {
            foreach (var key in _refusals.Keys.Where(key => Recent(key).Count == 0).ToList())
            {
                _refusals.Remove(key);
            }
        }
    }

    // Hashing first makes the comparison's time independent of the token's length.
    private static bool Matches(string? given, string? token) =>
        given is not null
        && token is not null
        && CryptographicOperations.FixedTimeEquals(Sha256Text.Hash(given), Sha256Text.Hash(token));

    private IPAddress KeyOf(IPAddress address)
    {
        var key = Suspect.RangeOf(address).BaseAddress;
        return _refusals.Count < MostAddresses || _refusals.ContainsKey(key) ? key : IPAddress.None;
    }

    private (DateTimeOffset Since, int Count) Recent(IPAddress key)
    {
        var now = time.GetUtcNow();
        return _refusals.TryGetValue(key, out var recent) && now - recent.Since < Window ? recent : (now, 0);
    }
}

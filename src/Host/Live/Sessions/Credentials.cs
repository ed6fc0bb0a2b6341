using System.Security.Cryptography;
using System.Text;
using Fairdice.Host.Operations.Budget;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Sessions;

/// <summary>Hashes session keys and the secrets that reserve names, and says which names can be had.</summary>
internal static class Credentials
{
    // OWASP's 2023 figure for PBKDF2-HMAC-SHA256. Each hash records its own count, so this can rise.
    private const int Iterations = 600_000;
    private const int SaltBytes = 16;

    public static Refusal BadKey { get; } =
        new(ErrorCodes.BadKey, "no session has that key; it may have expired, so `login` again");

    public static Refusal Taken(string name) =>
        new(ErrorCodes.NameTaken, $"{name} is taken; `rejoin KEY` or its secret gets it back, or choose another name");

    public static Refusal NoRoom(int limit, bool isReserving) =>
        Refusal.Limit($"the server has its limit of {limit} {(isReserving ? "reserved names" : "sessions")}");

    public static Refusal? CheckName(string name) =>
        Names.IsReserved(name) || Names.IsHouseBot(name)
            ? new Refusal(ErrorCodes.NameTaken, $"{name} is reserved for the server; choose another name")
            : null;

    /// <summary>The names to try for a wish, in order.</summary>
    public static IEnumerable<string> NamesLike(string? wish)
    {
        const int NumberedTries = 20;
        string stem = string.Concat(
            (wish ?? "")
                .Trim()
                .Select(letter => letter == ' ' ? '_' : letter)
                .Where(Names.IsAllowed)
                .Take(Names.MaxLength)
        );
        for (int number = 1; stem.Length > 0 && number <= NumberedTries; number++)
        {
            string name = number == 1 ? stem : $"{stem[..Math.Min(stem.Length, Names.MaxLength - 3)]}.{number}";
            if (CheckName(name) is null)
            {
                yield return name;
            }
        }
    }

    public static string Guest(long number) => $"guest-{number}";

    /// <summary>Sessions are found by this, so the time that a lookup takes says nothing about any key.</summary>
    public static string HashKey(string key) =>
        Convert.ToHexString(SHA256.HashData(Encoding.ASCII.GetBytes(key.ToUpperInvariant())));

    public static async Task<string> HashSecretAsync(string secret, Share share)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(SaltBytes);
        byte[] hash = await DeriveAsync(secret, salt, Iterations, share);
        return $"pbkdf2-sha256 {Iterations} {Convert.ToHexString(salt)} {Convert.ToHexString(hash)}";
    }

    public static async Task<bool> SecretMatchesAsync(string secret, string stored, Share share) =>
        stored.Split(' ') is [_, var iterations, var salt, var hash]
        && CryptographicOperations.FixedTimeEquals(
            await DeriveAsync(secret, Convert.FromHexString(salt), Decimals.Read(iterations)!.Value, share),
            Convert.FromHexString(hash)
        );

    // The slow lane leaves the other cores to the tables, however many clients guess.
    private static async Task<byte[]> DeriveAsync(string secret, byte[] salt, int iterations, Share share)
    {
        using var turn = await share.TakeTurnAsync(isHeavy: true);
        return await Task.Run(() =>
            Rfc2898DeriveBytes.Pbkdf2(
                secret.Normalize(),
                salt,
                iterations,
                HashAlgorithmName.SHA256,
                SHA256.HashSizeInBytes
            )
        );
    }
}

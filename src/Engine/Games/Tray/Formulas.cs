using Fairdice.Engine.Fairness;

namespace Fairdice.Engine.Tray;

/// <summary>The hashes of spec/tray.md and spec/tray-games.md, but for the header's.</summary>
internal static class Formulas
{
    public static string Hash(string text) => Convert.ToHexString(Sha256Text.Hash(text));

    public static string Digest(string id, string name, string usertext) => Hash($"{id} {name} {usertext}");

    public static string Veil(string id, string salt, string text) => Hash($"{id} {salt} {text}");

    public static string Seal(string id, string salt, string name, string round, string choice) =>
        Veil(id, salt, $"{name} {round.ToLowerInvariant()} {choice}");

    /// <summary>The members' part in a shuffle. The first of the usertexts is the server's, and is left out.</summary>
    public static string Mix(Header header, IEnumerable<string?> usertexts) =>
        Hash(
            $"{header.Id}\n{header.Name}\n{header.Text}\n{string.Concat(usertexts.Skip(1).Select(each => $"{each}\n"))}"
        );

    public static byte[] Key(string id, string name, string text, IEnumerable<string> usertexts) =>
        Sha256Text.Hash($"{id}\n{name}\n{text}\n{string.Join('\n', usertexts)}\n");
}

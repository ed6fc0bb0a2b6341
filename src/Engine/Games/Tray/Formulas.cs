using Fairdice.Engine.Fairness;

namespace Fairdice.Engine.Tray;

/// <summary>The hashes of spec/tray.md, but for the header's.</summary>
internal static class Formulas
{
    public static string Hash(string text) => Convert.ToHexString(Sha256Text.Hash(text));

    public static string Digest(string id, string name, string usertext) => Hash($"{id} {name} {usertext}");

    public static string Veil(string id, string salt, string text) => Hash($"{id} {salt} {text}");

    public static byte[] Key(string id, string name, string text, IEnumerable<string> usertexts) =>
        Sha256Text.Hash($"{id}\n{name}\n{text}\n{string.Join('\n', usertexts)}\n");
}

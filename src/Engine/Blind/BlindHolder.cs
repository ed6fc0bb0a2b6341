using Fairdice.Engine.Fairness;

namespace Fairdice.Engine.Blind;

/// <summary>One holder's private side of a deck. It answers what the deck waits for, and nothing else.</summary>
internal sealed class BlindHolder(BlindDeck deck, string name, BlindSecret secret, SigningKey key)
{
    public BlindDeck Deck => deck;

    public BlindSecret Secret => secret;

    public string SigningKey => key.PublicKey;

    /// <summary>A holder whose secret and key follow from its root, so that a restart loses neither.</summary>
    public static BlindHolder Of(BlindDeck deck, string name, SecretSource root, string seed)
    {
        // With the origin in its purpose, a secret that has opened serves no other deck, nor this one with other
        // holders.
        var secret = new BlindSecret(root.Hex($"blind secret {deck.Log.Origin}", 64));
        var key = new SigningKey(Convert.FromHexString(root.Hex($"{seed}blind key", 64)));
        return new BlindHolder(deck, name, secret, key);
    }

    public BlindStep Sign(string text) => deck.Log.Sign(name, text, key);

    public IReadOnlyList<BlindStep> OwedSteps(int mostKeys = BlindStep.MostItems) =>
        [.. OwedTexts(mostKeys).Select(Sign)];

    public BlindStep Show(params IEnumerable<int> positions) =>
        Sign($"show {string.Join(' ', positions.Select(KeyWord))}");

    /// <summary>Gives the secret up, so that the deck goes on without this holder.</summary>
    public BlindStep Leave() => Sign($"leave {secret.Hex}");

    /// <summary>Closes the deck over a position that was dealt to this holder and is no card.</summary>
    public BlindStep Doubt() => Sign($"doubt {secret.Hex}");

    private string KeyWord(int position) => $"{position}:{secret.KeyFor(position)}";

    private IEnumerable<string> OwedTexts(int mostKeys) =>
        deck.DutyOf(name) switch
        {
            "commit" => [$"commit {key.PublicKey} {deck.DigestOf(name, secret)}"],
            "mix" or "lock" => deck.PassBy(secret),
            "keys" => deck.KeysOwedBy(name)
                .Select(KeyWord)
                .Chunk(mostKeys)
                .Select(words => $"keys {string.Join(' ', words)}"),
            "open" => [$"open {secret.Hex}"],
            _ => [],
        };
}

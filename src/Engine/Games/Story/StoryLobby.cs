using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>Takes the key that a player names before sitting down.</summary>
internal sealed class StoryLobby(string grammarHash) : Lobby
{
    private readonly Dictionary<string, Terms> _keys = new(Names.Comparer);
    private readonly Dictionary<string, Terms> _offered = new(Names.Comparer);
    private readonly HashSet<string> _seated = new(Names.Comparer);

    /// <summary>
    /// Whether these could be a seat's options: none, or a key with its signature of the game and the grammar.
    /// </summary>
    public static bool AreSound(Terms options, string game, string grammarHash)
    {
        if (!options.Any())
        {
            return true;
        }

        byte[] joining = StorySignatures.Joining(game, grammarHash);
        return options.Count() == 2 && SigningKey.Verify(options["key"] ?? "", joining, options["sig"] ?? "");
    }

    public override Refusal? Apply(string name, Move move, ILobbyTable table)
    {
        if (move.Verb != "key")
        {
            return base.Apply(name, move, table);
        }

        string[] words = move.Arguments.ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words is not [var key, var signature] || !Hex.IsHex(key, 64) || !Hex.IsHex(signature, 128))
        {
            return Refusal.Syntax("expected `key KEY SIGNATURE`, with 64 and 128 hex digits");
        }

        var options = Terms.Empty.With("key", key).With("sig", signature);
        if (_seated.Contains(name) && !options.Equals(OptionsOf(name)))
        {
            return Refusal.OutOfOrder("a key comes before the digest, and cannot change afterwards");
        }

        if (!AreSound(options, table.Game, grammarHash))
        {
            return Refusal.NotAllowed(
                "that is not this key's signature of `fairdice story join GAME HASH`, with GAME in lower case"
            );
        }

        _offered[name] = options;
        return null;
    }

    public override void Joined(string name, ILobbyTable table)
    {
        _seated.Add(name);
        _keys[name] = _offered.GetValueOrDefault(name, Terms.Empty);
    }

    // The receipt still needs the key of a player who leaves after the start, so only a new seat replaces that.
    public override void Left(string name, ILobbyTable table)
    {
        _seated.Remove(name);
        _offered.Remove(name);
    }

    public override Terms OptionsOf(string name) => _keys.GetValueOrDefault(name, Terms.Empty);
}

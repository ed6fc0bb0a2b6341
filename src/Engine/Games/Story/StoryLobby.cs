using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>Takes the key that a player names before sitting down.</summary>
internal sealed class StoryLobby(Terms terms) : Lobby
{
    private static readonly Refusal Outdated = Refusal.NotAllowed(
        "this story is written in the second syntax, and this client could not check its receipt; play it with a newer one"
    );

    private readonly Dictionary<string, Terms> _keys = new(Names.Comparer);
    private readonly Dictionary<string, Terms> _offered = new(Names.Comparer);
    private readonly HashSet<string> _seated = new(Names.Comparer);
    private readonly HashSet<string> _outdated = new(Names.Comparer);

    /// <summary>
    /// Whether these could be a seat's options: none, or a key with its signature of the game and the grammar.
    /// </summary>
    public static bool AreSound(Terms options, string game, Terms terms)
    {
        if (!options.Any())
        {
            return true;
        }

        byte[] joining = StorySignatures.Joining(game, terms);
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

        if (!AreSound(options, table.Game, terms))
        {
            return RefuseKey(name, options, table.Game);
        }

        _outdated.Remove(name);
        _offered[name] = options;
        return null;
    }

    // A client sends its digest without waiting to hear of its key, and must not be left in a seat that it has given
    // up.
    public override Refusal? CheckSeat(string name) => _outdated.Contains(name) ? Outdated : null;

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
        _outdated.Remove(name);
    }

    public override Terms OptionsOf(string name) => _keys.GetValueOrDefault(name, Terms.Empty);

    private Refusal RefuseKey(string name, Terms options, string game)
    {
        if (AreSound(options, game, terms.Without(StoryTerms.SyntaxKey)))
        {
            _outdated.Add(name);
            return Outdated;
        }

        string syntax = terms[StoryTerms.SyntaxKey] is { } number ? $" syntax {number}" : "";
        return Refusal.NotAllowed(
            $"that is not this key's signature of `fairdice story join GAME HASH{syntax}`, with GAME in lower case"
        );
    }
}

using System.Text;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>What a player's key signs.</summary>
internal static class StorySignatures
{
    /// <summary>
    /// It names any later syntax, so a client that could not replay the story is found out before it plays.
    /// </summary>
    public static byte[] Joining(string game, Terms terms)
    {
        string syntax = terms[StoryTerms.SyntaxKey] is { } number ? $" syntax {number}" : "";
        return Encoding.UTF8.GetBytes(
            $"fairdice story join {game.ToLowerInvariant()} {terms[StoryTerms.GrammarKey]}{syntax}"
        );
    }

    public static byte[] Moving(string seed, int seat, string pathDigest, StoryMove move) =>
        Encoding.UTF8.GetBytes($"{seed}move {Decimals.Write(seat)} {pathDigest} {move.Deed}");
}

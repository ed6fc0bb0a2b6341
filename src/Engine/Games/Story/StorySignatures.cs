using System.Text;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>What a player's key signs.</summary>
internal static class StorySignatures
{
    public static byte[] Joining(string game, string grammarHash) =>
        Encoding.UTF8.GetBytes($"fairdice story join {game.ToLowerInvariant()} {grammarHash}");

    public static byte[] Moving(string seed, int seat, string pathDigest, StoryMove move) =>
        Encoding.UTF8.GetBytes($"{seed}move {Decimals.Write(seat)} {pathDigest} {move.Deed}");
}

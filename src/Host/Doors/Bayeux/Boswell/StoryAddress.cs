using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>A channel of the form <c>/KIND/H/C/...</c>.</summary>
/// <param name="Kind"><c>join</c>, <c>game</c>, <c>quit</c> or <c>grammar</c>.</param>
/// <param name="Md5">H, the grammar's MD5.</param>
/// <param name="Game">The table's name that C stands for, if there is a C and it can be one.</param>
/// <param name="Rest">The segments after C.</param>
internal sealed record StoryAddress(string Kind, string Md5, string? Game, string[] Rest)
{
    public static StoryAddress? Of(string channel) =>
        channel.Split('/') is ["", var kind and ("join" or "game" or "quit" or "grammar"), var md5, .. var rest]
        && Hex.IsHex(md5, 32)
            ? new StoryAddress(
                kind,
                md5,
                rest is [var table, ..] && table.Replace('!', '.').Replace('$', ':') is var game && Names.IsValid(game)
                    ? game
                    : null,
                [.. rest.Skip(1)]
            )
            : null;

    /// <summary>C: a channel may hold neither a dot nor a colon.</summary>
    public static string SegmentFor(string game) => game.Replace('.', '!').Replace(':', '$');
}

using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>A channel of the form <c>/KIND/H/C/...</c>.</summary>
/// <param name="Kind"><c>join</c>, <c>game</c>, <c>quit</c> or <c>grammar</c>.</param>
/// <param name="Md5">H, the grammar's MD5.</param>
/// <param name="Game">The table's name that C stands for, if there is a C and it can be one.</param>
/// <param name="Rest">The segments after C.</param>
internal sealed record StoryAddress(string Kind, string Md5, string? Game, string[] Rest)
{
    public static StoryAddress? Of(string channel)
    {
        if (channel.Split('/') is not ["", var kind, var md5, .. var rest])
        {
            return null;
        }

        if (kind is not ("join" or "game" or "quit" or "grammar") || !Hex.IsHex(md5, 32))
        {
            return null;
        }

        string game = rest.FirstOrDefault("").Replace('!', '.').Replace('$', ':');
        return new StoryAddress(kind, md5, Names.IsValid(game) ? game : null, [.. rest.Skip(1)]);
    }

    /// <summary>C: a channel may hold neither a dot nor a colon.</summary>
    public static string SegmentFor(string game) => game.Replace('.', '!').Replace(':', '$');
}

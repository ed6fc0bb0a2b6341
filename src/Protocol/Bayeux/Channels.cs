using System.Buffers;

namespace Fairdice.Protocol.Bayeux;

/// <summary>Channel names such as <c>/a/b</c>, and the patterns <c>/a/*</c> and <c>/a/**</c>.</summary>
internal static class Channels
{
    /// <summary>Peers who play a story name each node by its path, which grows with each move.</summary>
    public const int MaxLength = 64 * ShortLength;

    /// <summary>What nearly all channels keep within, and all that the server names itself.</summary>
    public const int ShortLength = 1024;

    public const string Handshake = "/meta/handshake";
    public const string Connect = "/meta/connect";
    public const string Subscribe = "/meta/subscribe";
    public const string Unsubscribe = "/meta/unsubscribe";
    public const string Disconnect = "/meta/disconnect";

    private static readonly SearchValues<char> Letters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_!~()$@/"
    );

    /// <summary>Whether it is well formed, however long.</summary>
    public static bool IsName(ReadOnlySpan<char> text) =>
        text is ['/', .., not '/']
        && !text.ContainsAnyExcept(Letters)
        && !text.Contains("//", StringComparison.Ordinal);

    public static bool IsPattern(ReadOnlySpan<char> text) =>
        text.LastIndexOf('/') is >= 0 and var last
        && text[last..] is "/*" or "/**"
        && (last == 0 || IsName(text[..last]));

    public static bool IsMeta(string channel) => IsUnder(channel, "/meta");

    /// <summary>Such a channel is for talking to the server, and nothing on it is passed on.</summary>
    public static bool IsService(string channel) => IsUnder(channel, "/service");

    /// <summary>Whether it is a <c>/**</c> pattern that <see cref="Covering"/> leaves out.</summary>
    public static bool IsLongPattern(string subscription) =>
        subscription.Length > ShortLength && subscription.EndsWith("/**", StringComparison.Ordinal);

    public static bool FallsUnder(string name, string longPattern) =>
        name.AsSpan().StartsWith(longPattern.AsSpan(..^"**".Length), StringComparison.Ordinal);

    /// <summary>
    /// Every subscription that a name falls under but the long patterns, whose number times their length has no useful
    /// bound.
    /// </summary>
    public static IEnumerable<string> Covering(string name)
    {
        yield return name;
        yield return $"{name.AsSpan(0, name.LastIndexOf('/'))}/*";
        for (int slash = 0; slash >= 0 && slash + "/**".Length <= ShortLength; slash = name.IndexOf('/', slash + 1))
        {
            yield return $"{name.AsSpan(0, slash)}/**";
        }
    }

    /// <summary>Drops whole segments from the end of a name that is too long.</summary>
    public static string Cut(string name) =>
        name.Length <= ShortLength ? name : name[..name.LastIndexOf('/', ShortLength)];

    private static bool IsUnder(string channel, string root) =>
        channel.StartsWith(root, StringComparison.Ordinal)
        && (channel.Length == root.Length || channel[root.Length] == '/');
}

using System.Text.Json;
using System.Text.Unicode;

namespace Fairdice.Protocol.Rooms;

/// <summary>Decides whether a client's bytes can go into someone else's JSON as they are.</summary>
internal static class JsonText
{
    /// <summary>Deeper nesting would overflow the stack of many a reader's parser; Python's stops near 1,000.</summary>
    public const int MaxDepth = 512;

    public static bool IsValid(ReadOnlySpan<byte> bytes)
    {
        // A throw costs more than relaying a message does, so plain words are told apart without one.
        bool startsLikeJson = bytes.TrimStart(" \t\r\n"u8) is [var first, ..] && "{[\"-0123456789tfn"u8.Contains(first);
        if (!startsLikeJson || !Utf8.IsValid(bytes))
        {
            return false;
        }

        try
        {
            var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { MaxDepth = MaxDepth });
            while (reader.Read()) { }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}

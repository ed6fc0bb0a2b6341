using System.Text;
using Fairdice.Host.Doors.Text;
using Fairdice.Host.Live.Relay;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Doors.Relay;

/// <summary>Adds relay rooms to the text door.</summary>
internal sealed class RoomVerbs(IRooms rooms, IssuedIds ids, Entropy entropy, ServerSettings settings) : ITextExtension
{
    public IReadOnlyCollection<string> Verbs { get; } = ["send", "room", "part"];

    public (string Topic, string Summary, IReadOnlyList<string> Lines) Help { get; } =
        (
            "rooms",
            "relay rooms, for games that keep their rules in their clients",
            [
                "room ROOM             enter a room, or go back to one that you are in",
                "send JSON             pass a message to everyone else in that room",
                "part [ROOM]           leave a room",
                "What happens there arrives as `room ROOM JSON`. WebSocket clients meet you at /g/ROOM.",
            ]
        );

    public int LongLineLimit(ReadOnlySpan<byte> start)
    {
        var verb = "send "u8;
        var line = start.StartsWith(Encoding.UTF8.Preamble) ? start[Encoding.UTF8.Preamble.Length..] : start;
        line = line.TrimStart((byte)' ');
        if (line.Length <= verb.Length || !Ascii.EqualsIgnoreCase(line[..verb.Length], verb))
        {
            return 0;
        }

        int bytesBeforeMessage = start.Length - line[verb.Length..].TrimStart((byte)' ').Length;
        return Math.Min(bytesBeforeMessage, Protocol.WireText.MaxLineBytes) + RoomSyntax.MaxMessageBytes;
    }

    public ITextHandler Open(TextPeer peer) =>
        new TextRooms(
            rooms,
            peer,
            ids.Issue(),
            settings.Get(RoomLimits.RoomsPerConnection),
            entropy.InsecureStamp?.ToUnixTimeMilliseconds()
        );
}

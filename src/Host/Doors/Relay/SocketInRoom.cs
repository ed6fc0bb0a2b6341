using Fairdice.Host.Doors.Transport.WebSockets;
using Fairdice.Host.Live.Relay;
using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Doors.Relay;

/// <summary>Puts a room's envelopes on a WebSocket, in that socket's dialect.</summary>
internal sealed class SocketInRoom(WebSocketLink link, bool isNumbered, long? insecureStamp) : IRoomConnection
{
    private const int ReplacedCode = 4001;

    public void Receive(Parcel parcel, bool isReceipt) => link.Send(FrameOf(parcel, isReceipt));

    public void CatchUp(IReadOnlyList<MissedEnvelope> missed) =>
        link.SendPaced(missed.Select(one => Numbered(one.Envelope, one.IsReceipt)));

    public void Flush() => link.Flush();

    public void CloseAsReplaced() => link.Close(ReplacedCode, "Replaced");

    // All of a dialect's readers share one frame. A receipt has one reader.
    private byte[] FrameOf(Parcel parcel, bool isReceipt)
    {
        if (isReceipt)
        {
            return Numbered(parcel.Envelope, isReceipt: true);
        }

        if (isNumbered)
        {
            return parcel.NumberedFrame ??= Numbered(parcel.Envelope, isReceipt: false);
        }

        return parcel.PlainFrame ??= Frames.Text(EnvelopeWriter.Plain(parcel.Envelope.StampedAt(insecureStamp)));
    }

    private byte[] Numbered(RoomEnvelope envelope, bool isReceipt) =>
        Frames.Text(EnvelopeWriter.Numbered(envelope.StampedAt(insecureStamp), isReceipt));
}

using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Live.Relay;

/// <summary>
/// An envelope on its way to many connections. The first that needs it in some form leaves the bytes here for the rest.
/// </summary>
internal sealed class Parcel(RoomEnvelope envelope)
{
    public RoomEnvelope Envelope => envelope;

    public byte[]? PlainFrame { get; set; }

    public byte[]? NumberedFrame { get; set; }

    public byte[]? Line { get; set; }
}

using Fairdice.Host.Doors.Transport.WebSockets;
using Fairdice.Protocol.Bayeux;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>A message on its way to subscribers. They all share its bytes.</summary>
internal sealed class Publication(string channel, byte[] data, string? id = null)
{
    public string Channel => channel;

    public byte[] Json => field ??= BayeuxWriter.Delivery(channel, data, id);

    public byte[] Frame => field ??= Frames.Text(BayeuxWriter.List(Json));
}

using System.IO.Pipelines;
using System.Net;
using System.Net.WebSockets;
using Fairdice.Engine.Games;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Live.Seating;
using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Output;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Doors.Transport;

/// <summary>What every door needs from the server behind it.</summary>
internal sealed record DoorServices(
    ITables Tables,
    ISessions Sessions,
    SeatingServices Seating,
    KnownGames Games,
    Gate Gate,
    Visitors Visitors,
    ServerBudget Budget,
    TimeProvider Time,
    ServerMetrics Metrics,
    IHostApplicationLifetime Lifetime,
    ILogger<DoorServices> Log
)
{
    /// <summary>How long a closing connection has to read what it is still owed.</summary>
    public static readonly TimeSpan CloseGrace = TimeSpan.FromSeconds(30);

    public static IPAddress? AddressOf(ConnectionContext connection) =>
        (connection.RemoteEndPoint as IPEndPoint)?.Address;

    /// <summary>Whether an exception only means that the peer has gone.</summary>
    public static bool IsDisconnect(Exception problem) =>
        problem is IOException or OperationCanceledException or ObjectDisposedException or WebSocketException;

    public TableSeat NewSeat(IClient door, IPAddress? address) => new(Seating, door, address);

    public Outbox NewOutbox(PipeWriter writer, IPAddress? address, Action abort)
    {
        return new Outbox(writer, Gate.QueueBytes, Budget, address, Cut);

        void Cut(bool isSlow)
        {
            if (isSlow)
            {
                Metrics.ClosedSlowReader();
            }

            abort();
        }
    }
}

using System.IO.Pipelines;
using System.Net;
using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Doors.Telnet.Commands;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Microsoft.AspNetCore.Connections;

namespace Fairdice.Host.Doors.Telnet;

/// <summary>The door for people. It shows games as words and pictures, and no line of the protocol.</summary>
internal sealed class TelnetDoor(DoorServices services, SigningKey key, Entropy entropy, IStore store, OpenDoors doors)
    : ConnectionHandler
{
    private readonly ComebackWords _words = new(key, entropy);

    public override async Task OnConnectedAsync(ConnectionContext connection)
    {
        var address = DoorServices.AddressOf(connection);
        var pass = services.Gate.Enter(address);
        if (!pass.Ok)
        {
            await connection.Transport.Output.WriteAsync(Encoding.UTF8.GetBytes($"Sorry: {pass.Refusal.Text}.\r\n"));
            await Linger.ForRequestAsync(connection);
            return;
        }

        using (pass.Value)
        {
            var reachedAt = (connection.LocalEndPoint as IPEndPoint)?.Address;
            await RunAsync(connection.Transport, address, reachedAt, connection.Abort);
        }
    }

    /// <summary>Serves one connection to its end. The caller has already been counted at the gate.</summary>
    public async Task RunAsync(IDuplexPipe transport, IPAddress? address, IPAddress? reachedAt, Action abort)
    {
        var http = doors.Find("http");
        var receipts = new ReceiptDirections(
            key,
            ReceiptDirections.SiteAt(reachedAt, http?.Port, http?.UsesTls == true)
        );
        using var visit = new TelnetConnection(services, transport, address, abort, visitor => new Conversation(
            visitor,
            _words,
            new LedgerCommands(visitor, store, receipts)
        ));
        await visit.RunAsync();
    }
}

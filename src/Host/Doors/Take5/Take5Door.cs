using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Storage;
using Microsoft.AspNetCore.Connections;

namespace Fairdice.Host.Doors.Take5;

/// <summary>Lets connections in to play Take 5 in JSON.</summary>
internal sealed class Take5Door(DoorServices services, Matchmaker matchmaker, IStore store) : ConnectionHandler
{
    public DoorServices Services => services;

    public Matchmaker Matchmaker => matchmaker;

    public Task<byte[]?> FindReceiptAsync(string id) => Task.Run(() => store.FindReceipt(id));

    public override async Task OnConnectedAsync(ConnectionContext connection)
    {
        var pass = services.Gate.Enter(DoorServices.AddressOf(connection));
        if (!pass.Ok)
        {
            await connection.Transport.Output.WriteAsync(JsonMessages.Error(pass.Refusal));
            await Linger.ForRequestAsync(connection);
            return;
        }

        using (pass.Value)
        {
            await new Take5Connection(this, connection).RunAsync();
        }
    }
}

using Fairdice.Engine.Take5;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Seating;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Connections;

namespace Fairdice.Host.Doors.Take5;

/// <summary>Lets connections in to play Take 5 in JSON.</summary>
internal sealed class Take5Door(DoorServices services, Usher usher, IStore store, Terms houseTable) : ConnectionHandler
{
    public DoorServices Services => services;

    /// <summary>Null once the player has a seat, at the table that it named or else at any.</summary>
    public Task<Refusal?> SeatAsync(TableSeat seat, string? game, Action waitsForHost)
    {
        var seeker = new Seeker(seat, Take5Game.Rules, houseTable) { WaitsForHost = waitsForHost };
        return game is null
            ? usher.SeatAsync(seeker, CancellationToken.None)
            : Usher.SeatAtAsync(seeker, game, CheckTerms);

        Refusal? CheckTerms(Terms terms) =>
            terms["rules"] == Take5Game.Rules ? null : Refusal.NotAllowed($"{game} is not a table of Take 5");
    }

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

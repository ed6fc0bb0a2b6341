using System.Text;
using Fairdice.Host.Doors.Binary.Play;
using Fairdice.Host.Operations.Access;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Entry;

/// <summary>What follows <c>44</c>: a SID, the second socket, the password, a name, and then a seat.</summary>
internal sealed class Handshake(BinaryDoor door, BinarySocket socket)
{
    private Gate Gate => door.Services.Gate;

    public async Task RunAsync()
    {
        using var pairing = HasRoom() ? door.Pairings.ArmFresh(socket.Address) : null;
        if (pairing is null)
        {
            socket.Send((byte)Admission.Refused);
            return;
        }

        socket.Relax();
        socket.Send(new Packet(door.Version).Code(Admission.Accepted).Number(pairing.Sid, BinaryVersion.SidBytes));
        var second = await pairing.AcceptAsync(socket.Closing);
        socket.Ask(Gate.NeedsPassword ? (byte)1 : (byte)0);
        if (Gate.NeedsPassword && !await CheckPasswordAsync())
        {
            return;
        }

        byte[] sent = await socket.TextAsync(mayCountUnits: door.Version.IsLegacy);
        socket.Relax();
        await using var guest = new Guest(door.Services, door.Version, socket);
        string name = ShownNames.From(sent);
        string? wish = name.Length > 0 ? name : null;
        var welcome = await door.Services.Sessions.AssignAsync(guest.Seat.Caller, wish);
        if (!welcome.Ok)
        {
            return;
        }

        guest.Identify(wish ?? welcome.Value.Name, pairing.Sid, Convert.FromHexString(welcome.Value.Key));
        guest.Connect(second, nameMayGoOn: door.Version.IsLegacy && !Ascii.IsValid(sent));
        await guest.RunAsync(() => door.Parties.SeatAsync(guest, socket.Closing));
    }

    // A player needs a second connection, and should hear now if there is none to be had.
    private bool HasRoom()
    {
        using var pass = Gate.Enter(socket.Address).Value;
        return pass is not null && !door.Services.Lifetime.ApplicationStopping.IsCancellationRequested;
    }

    private async Task<bool> CheckPasswordAsync()
    {
        for (int guess = 1; ; guess++)
        {
            byte[] password = await socket.TextAsync(mayCountUnits: door.Version.IsLegacy);
            bool isRight = Gate.CheckPassword(socket.Address, Encoding.UTF8.GetString(password)) is null;
            socket.Ask(isRight ? (byte)1 : (byte)0);
            if (isRight || guess == Gate.GuessesPerConnection)
            {
                return isRight;
            }

            bool triesAgain = await socket.ByteAsync() == 1;
            if (!triesAgain)
            {
                return false;
            }
        }
    }
}

using Fairdice.Host.Doors.Binary.Play;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Seating.Parties;
using Fairdice.Protocol.Binary;

namespace Fairdice.Host.Doors.Binary.Entry;

/// <summary>
/// What follows <c>33</c>: an id, its key, the second socket again, and then the game where it stands.
/// </summary>
internal sealed class Rejoin(BinaryDoor door, BinarySocket socket)
{
    private DoorServices Services => door.Services;

    /// <summary>False if the client is to be told no, and may go on as a newcomer.</summary>
    public async Task<bool> TryRunAsync()
    {
        if (door.Version.IsLegacy || Services.Gate.CheckGuesses(socket.Address) is not null)
        {
            return false;
        }

        socket.Ask(1);
        var claims = await door.Parties.FindClaimsAsync(await socket.NumberAsync(door.Version.IdBytes));
        if (claims.Count > 0)
        {
            socket.Ask(1);
            byte[] key = await socket.BytesAsync(BinaryVersion.KeyBytes);
            await using var guest = new Guest(Services, door.Version, socket);
            foreach (var claim in claims)
            {
                var welcome = await Services.Sessions.RejoinAsync(
                    guest.Seat.Caller,
                    claim.Name,
                    Convert.ToHexString(key)
                );
                if (welcome.Ok)
                {
                    return await ResumeAsync(guest, claim, key);
                }
            }
        }

        Services.Gate.CountGuess(socket.Address);
        return false;
    }

    private async Task<bool> ResumeAsync(Guest guest, Claim claim, byte[] key)
    {
        guest.HasKey = true;
        if (await guest.RecallSidAsync(claim.Game) is not { } sid)
        {
            return false;
        }

        using var pairing = door.Pairings.ArmAgain(socket.Address, sid);
        socket.Relax();
        socket.Send(1);
        guest.Identify(claim.ShownName, sid, key);
        guest.Connect(await pairing.AcceptAsync(socket.Closing), nameMayGoOn: false);
        await guest.RunAsync(() => Task.FromResult(claim.Party.Resume(guest, claim.Game)));
        return true;
    }
}

using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>Joins a game's <see cref="Lobby"/> to its table.</summary>
internal sealed class TableLobby(TableState table, Lobby lobby) : ILobbyTable
{
    public string Game => table.Setup.Game;

    public Refusal? Apply(string name, Move move) => lobby.Apply(name, move, this);

    public Refusal? CheckSeat(Member member) => lobby.CheckSeat(member.Name);

    public void Joined(Member member) => lobby.Joined(member.Name, this);

    public void Left(Member member) => lobby.Left(member.Name, this);

    public void PresenceChanged(Member member) => lobby.PresenceChanged(member.Name, member.IsAway, this);

    public Terms OptionsOf(Member member) => lobby.OptionsOf(member.Name);

    public bool IsHost(string name) =>
        Names.Same(name, table.Setup.Opener) || Names.Same(name, table.Attendance.Leader);

    public bool IsAdmitted(string name) =>
        table.Roster.Find(name) is { Standing: not (Standing.Asking or Standing.Gone) };

    public void Tell(TableEvent.GameLine line) => table.History.Tell(Audience.Public, line);

    public void Tell(string name, TableEvent.GameLine line)
    {
        if (table.Roster.Find(name) is { } member)
        {
            table.History.Tell(member, line);
        }
    }

    public Refusal? SetSpectating(string name, bool spectating)
    {
        var member = table.Roster.Find(name);
        return spectating ? GiveUpSeat(member) : TakeSeatAgain(member);
    }

    private Refusal? GiveUpSeat(Member? member)
    {
        if (member?.Standing != Standing.Seated)
        {
            return Refusal.OutOfOrder("only a player with a seat can give it up to spectate");
        }

        member.Standing = Standing.Spectating;
        table.Roster.FreeSeat(member);
        table.History.Tell(member, new TableEvent.Id(0));
        return null;
    }

    private Refusal? TakeSeatAgain(Member? member)
    {
        if (member?.Standing != Standing.Spectating)
        {
            return Refusal.OutOfOrder("only a spectator can take a seat again");
        }

        table.Roster.Seat(member);
        return null;
    }
}

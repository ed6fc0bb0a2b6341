using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Topple;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Binary.Rooms;

/// <summary>Watches one table for a room. Public lines are all that topple has, so one reader serves every guest, and rebuilds the room after a restart.</summary>
internal sealed class TableFollower : IClient
{
    private readonly Room _room;
    private readonly DoorServices _services;

    public TableFollower(Room room, string game, DoorServices services)
    {
        (_room, _services, Table) = (room, services, new TableObserver(game, GameCatalog.Find));
        Caller = new Caller(this, null);
    }

    public Caller Caller { get; }

    /// <summary>The room feeds and reads it under its own lock.</summary>
    public TableObserver Table { get; }

    public string Game => Table.Game;

    /// <summary>Null until the board is laid out.</summary>
    public ToppleView? Play => Table.View is ToppleView { HasBoard: true } view ? view : null;

    public void Receive(TableOutput output)
    {
        try
        {
            foreach (
                var line in output is TableOutput.Backlog backlog ? backlog.Events : [((TableOutput.Line)output).Event]
            )
            {
                _room.See(this, line);
            }
        }
        catch (Exception bug)
        {
            // This thread serves every table.
            _services.Log.ConnectionFaulted(bug);
            _room.Disband();
        }
    }

    public void Flush() => _room.Flush();

    public void Close(CloseReason reason) => _room.Disband();

    /// <summary>Never enters a table on the caller's thread.</summary>
    public void Stop() => _ = Task.Run(() => _services.Sessions.LeaveAsync(Caller));

    /// <summary>The name in a seat, which the table has already told.</summary>
    public bool IsIn(int seat, Player player) =>
        seat > 0 && seat <= Table.Players.Count && Names.Same(Table.Players[seat - 1], player.Name);
}

using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Topple;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>
/// Watches one table for a party. Public lines are all that topple has, so one reader serves every guest, and rebuilds
/// the party after a restart.
/// </summary>
internal sealed class TableFollower : IClient
{
    private readonly Party _party;
    private readonly SeatingServices _services;

    public TableFollower(Party party, string game, SeatingServices services)
    {
        _party = party;
        _services = services;
        Table = new TableObserver(game, GameCatalog.Find);
        Caller = new Caller(this, null);
    }

    public Caller Caller { get; }

    /// <summary>The party feeds and reads it under its own lock.</summary>
    public TableObserver Table { get; }

    public string Game => Table.Game;

    /// <summary>Null until the board is laid out.</summary>
    public ToppleView? Play => Table.View is ToppleView { HasBoard: true } view ? view : null;

    public void Receive(TableOutput output)
    {
        try
        {
            foreach (var line in output.Lines())
            {
                _party.See(this, line);
            }
        }
        catch (Exception bug)
        {
            // This thread serves every table.
            _services.Log.ConnectionFaulted(bug);
            _party.Disband();
        }
    }

    public void Flush() => _party.Flush();

    public void Close(CloseReason reason) => _party.Disband();

    /// <summary>Never enters a table on the caller's thread.</summary>
    public void Stop() => _ = Task.Run(() => _services.Sessions.LeaveAsync(Caller));

    /// <summary>Whether the table has told of this player in that seat.</summary>
    public bool IsIn(int seat, Player player) =>
        seat > 0 && seat <= Table.Players.Count && Names.Same(Table.Players[seat - 1], player.Name);
}

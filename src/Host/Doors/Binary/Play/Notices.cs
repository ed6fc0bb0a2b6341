using Fairdice.Host.Live.Seating.Parties;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Play;

/// <summary>
/// Keeps one client's idea of its party true, by telling it how the roster differs from what it was last told.
/// So a client never hears of an id that it does not know, and news that cannot be told now is told later. Not
/// thread-safe.
/// </summary>
internal abstract class Notices
{
    private readonly OrderedDictionary<Player, int> _told = [];
    private Player? _self;
    private int _ownTeam;

    /// <summary>Whether the client can be told of others just now.</summary>
    protected virtual bool IsListening => true;

    /// <summary>The id by which this client knows a player.</summary>
    public abstract int IdOf(Player player);

    /// <summary>Tells a client who has just come in of those who were there.</summary>
    public void Introduce(Player self, Roster roster)
    {
        _self = self;
        _ownTeam = self.ShownTeam;
        TellChanges(roster, areEarlier: true);
    }

    public void Update(Roster roster)
    {
        if (IsListening)
        {
            TellChanges(roster, areEarlier: false);
        }
    }

    /// <summary>Tells a client whose request to spectate or to sit came to nothing.</summary>
    public void RepeatOwnTeam() => TellTeam(_self!, _ownTeam);

    /// <summary>False if this client cannot be told, and has to be closed instead.</summary>
    public abstract bool TellGameCutShort();

    public abstract void TellSessionEnded();

    // The protocol has no word for away, so such a player has left, and comes in again on returning.
    protected virtual bool IsVisible(Player player) => !player.IsAway;

    protected abstract void TellPlayer(Player player, bool isEarlier);

    protected abstract void TellTeam(Player player, int team);

    protected abstract void TellLeft(Player player);

    protected virtual void TellTilesets(Roster roster) { }

    private void TellChanges(Roster roster, bool areEarlier)
    {
        var visible = roster.Players.Where(player => player != _self && IsVisible(player)).ToList();
        foreach (var gone in _told.Keys.Except(visible).ToList())
        {
            _told.Remove(gone);
            TellLeft(gone);
        }

        foreach (var player in visible)
        {
            if (!_told.TryGetValue(player, out int team))
            {
                TellPlayer(player, areEarlier);
            }
            else if (team != player.ShownTeam)
            {
                TellTeam(player, player.ShownTeam);
            }

            _told[player] = player.ShownTeam;
        }

        // Spectating is the client's own doing, and the protocol tells only the others of it.
        if (_ownTeam != _self!.ShownTeam && Teams.Plays(_ownTeam) && !_self.IsSpectating)
        {
            TellTeam(_self, _self.Team);
        }

        _ownTeam = _self.ShownTeam;
        TellTilesets(roster);
    }
}

using Fairdice.Host.Live.Seating.Parties;
using Fairdice.Protocol.Binary;

namespace Fairdice.Host.Doors.Binary.Play;

/// <summary>
/// Versions up to 0.1.1: on socket 1, between games, and never of a team above 5, which kills the original client.
/// </summary>
internal sealed class LegacyNotices(GameLoop game) : Notices
{
    private IReadOnlyList<string>? _tilesets;
    private int? _tileset;

    protected override bool IsListening => !game.IsInGame;

    public override int IdOf(Player player) => player.ShortId;

    public override bool TellGameCutShort() => false;

    public override void TellSessionEnded() => game.Write(game.IsInGame ? [] : Notice(LobbyCode.End));

    protected override bool IsVisible(Player player) => base.IsVisible(player) && !player.IsSpectating;

    protected override void TellPlayer(Player player, bool isEarlier) =>
        game.Write(Notice(LobbyCode.Player).Text(player.ShownName).Id(player.ShortId).Byte(player.Team));

    protected override void TellTeam(Player player, int team) =>
        game.Write(Notice(LobbyCode.Team).Id(player.ShortId).Byte(team));

    protected override void TellLeft(Player player) => game.Write(Notice(LobbyCode.Left).Id(player.ShortId));

    protected override void TellTilesets(Roster roster)
    {
        if (_tilesets != roster.Tilesets)
        {
            // New sets also pick set 0, but a newcomer is told the pick whatever it is.
            _tileset = _tilesets is null ? null : 0;
            _tilesets = roster.Tilesets;
            var update = Notice(LobbyCode.Tilesets).Byte(roster.Tilesets.Count);
            foreach (char letter in string.Concat(roster.Tilesets))
            {
                update.Number(letter, sizeof(char));
            }

            game.Write(update);
        }

        if (_tileset != roster.Tileset)
        {
            _tileset = roster.Tileset;
            game.Write(Notice(LobbyCode.Tileset).Byte(roster.Tileset));
        }
    }

    private static Packet Notice(LobbyCode code) => new Packet(BinaryVersion.Legacy).Code(code);
}

using Fairdice.Host.Live.Seating.Parties;
using Fairdice.Protocol.Binary;

namespace Fairdice.Host.Doors.Binary.Play;

/// <summary>Version 0.2.0: on socket 2, at any time.</summary>
internal sealed class CurrentNotices(BinarySocket second, GameLoop game) : Notices
{
    public override int IdOf(Player player) => player.Id;

    public override bool TellGameCutShort()
    {
        second.Write(Notice(NoticeCode.End));
        return true;
    }

    // During a game, the first one ends only the game.
    public override void TellSessionEnded() =>
        second.Write(game.IsInGame ? Notice(NoticeCode.End).Code(NoticeCode.End) : Notice(NoticeCode.End));

    protected override void TellPlayer(Player player, bool isEarlier) =>
        second.Write(
            Notice(NoticeCode.Player).Bool(!isEarlier).Id(player.Id).Byte(player.ShownTeam).Text(player.ShownName)
        );

    protected override void TellTeam(Player player, int team) =>
        second.Write(Notice(NoticeCode.Team).Id(player.Id).Byte(team));

    protected override void TellLeft(Player player) => second.Write(Notice(NoticeCode.Left).Id(player.Id));

    private static Packet Notice(NoticeCode code) => new Packet(BinaryVersion.Current).Code(code);
}

using Fairdice.Host.Doors.Binary.Play;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Rooms;

/// <summary>Turns a running game's lines into one guest's game loop.</summary>
internal static class GameRelay
{
    public static void Tell(TableFollower table, TableEvent line, ToppleLine? topple, Player player) =>
        player.Guest!.Presenter.Tell(
            (loop, _) =>
            {
                switch (topple)
                {
                    case ToppleLine.Layout:
                        loop.Start(table.Play!.Board, isDefault: table.Table.Terms["board"] is null, table.Table.Size);
                        break;
                    case ToppleLine.Turn turn:
                        loop.Turn(table.IsIn(turn.Seat, player));
                        break;

                    // The loop cannot tell a client that someone else has moved for it.
                    case ToppleLine.Moved moved when table.IsIn(moved.Seat, player) && loop.Pending != moved.At:
                    case null when line is TableEvent.StandIn late && table.IsIn(late.Seat, player):
                        player.Guest.Close();
                        break;
                    case ToppleLine.Moved moved:
                        loop.Moved(moved, table.Play!.Board.Winner);
                        break;
                }
            }
        );

    public static void CutShort(Guest guest) =>
        guest.Presenter.Tell(
            (loop, notices) =>
            {
                if (notices.TellGameCutShort())
                {
                    loop.CutShort();
                }
                else
                {
                    guest.Close();
                }
            }
        );
}

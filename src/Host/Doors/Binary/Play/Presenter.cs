using Fairdice.Host.Live.Seating.Parties;
using Fairdice.Protocol;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Play;

/// <summary>
/// All that is sent to one client after its handshake. A party, a table and the client's own reads each come here, so
/// it has a lock.
/// </summary>
internal sealed class Presenter(BinaryVersion version, BinarySocket first, BinarySocket second, GameLoop game)
{
    private readonly Lock _lock = new();
    private readonly Notices _notices = version.IsLegacy ? new LegacyNotices(game) : new CurrentNotices(second, game);
    private readonly TaskCompletionSource _welcomed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isSilent;

    /// <summary>Completes with the handshake.</summary>
    public Task Welcomed => _welcomed.Task;

    /// <summary>A client that rejoins knows its id and team already.</summary>
    public void Welcome(Player self, Roster roster, bool isBack) =>
        Tell(
            (_, notices) =>
            {
                if (!isBack)
                {
                    first.Write(new Packet(version).Id(notices.IdOf(self)).Byte(self.Team));
                }

                notices.Introduce(self, roster);
                _welcomed.SetResult();
            }
        );

    public void TellLine(TableFollower table, TableEvent line, Player self) =>
        Tell((_, _) => Translate(table, line, self));

    public void TellCutShort() =>
        Tell(
            (_, notices) =>
            {
                if (notices.TellGameCutShort())
                {
                    game.CutShort();
                }
                else
                {
                    first.Close();
                }
            }
        );

    /// <summary>Does nothing once the client is on its way out.</summary>
    public void Tell(Action<GameLoop, Notices> tell)
    {
        lock (_lock)
        {
            if (!_isSilent && !first.IsClosing)
            {
                tell(game, _notices);
            }
        }
    }

    /// <summary>Lets nothing more be told, so that a farewell cannot be mixed up with a notice.</summary>
    public void Silence(bool endsSession)
    {
        lock (_lock)
        {
            if (endsSession && !_isSilent && Welcomed.IsCompleted)
            {
                _notices.TellSessionEnded();
            }

            _isSilent = true;
        }
    }

    public void Flush()
    {
        first.Flush();
        second.Flush();
    }

    private void Translate(TableFollower table, TableEvent line, Player self)
    {
        switch (ToppleLine.Read(line))
        {
            case ToppleLine.Layout:
                game.Start(table.Play!.Board, isDefault: table.Table.Terms["board"] is null, table.Table.Size);
                break;
            case ToppleLine.Turn turn:
                game.Turn(table.IsIn(turn.Seat, self));
                break;

            // The loop cannot tell a client that someone else has moved for it.
            case ToppleLine.Moved moved when table.IsIn(moved.Seat, self) && game.Pending != moved.At:
            case null when line is TableEvent.StandIn late && table.IsIn(late.Seat, self):
                first.Close();
                break;
            case ToppleLine.Moved moved:
                game.Moved(moved, table.Play!.Board.Winner);
                break;
        }
    }
}

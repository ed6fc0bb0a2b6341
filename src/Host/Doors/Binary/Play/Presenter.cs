using Fairdice.Host.Doors.Binary.Rooms;
using Fairdice.Protocol.Binary;

namespace Fairdice.Host.Doors.Binary.Play;

/// <summary>All that is sent to one client after its handshake. A room, a table and the client's own reads each come here, so it has a lock.</summary>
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
                first.Write(isBack ? [] : new Packet(version).Id(notices.IdOf(self)).Byte(self.Team));
                notices.Introduce(self, roster);
                _welcomed.SetResult();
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
}

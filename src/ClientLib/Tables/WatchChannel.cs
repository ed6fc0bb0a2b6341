using Fairdice.ClientLib.Session;
using Fairdice.Engine;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>A spectator's end of a table. The server forgets spectators, so after a rejoin this watches again and skips what it has seen.</summary>
internal sealed class WatchChannel(string game, ClientContext client) : TableChannel(game, client)
{
    private int _seen;
    private int _toSkip;

    protected override void Resume(List<TableEvent>? replay) => _toSkip = _seen;

    protected override void Receive(TableEvent line)
    {
        if (_toSkip-- <= 0)
        {
            _seen++;
            TrackEnd(line);
            Publish(line);
        }
    }

    protected override void React()
    {
        if (IsFirstTime("watch"))
        {
            Send(new Request.Watch(Game));
        }
    }

    protected override void Unexpected(Refusal refusal) => throw new RefusedException(refusal);

    protected override ReceiptReport CheckReceipt(byte[] file)
    {
        var report = ReceiptVerifier.Verify(file, Client.State.ServerKey);
        ServerFraudException.ThrowIfUnsound(report);
        return report;
    }
}

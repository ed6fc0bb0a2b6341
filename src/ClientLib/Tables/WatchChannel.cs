using Fairdice.ClientLib.Checking;
using Fairdice.ClientLib.Session;
using Fairdice.Engine;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>
/// A spectator's end of a table. It has no secret to guard, so it checks at the end alone. The server forgets
/// spectators, so after a rejoin this watches again and skips what it has seen.
/// </summary>
internal sealed class WatchChannel(string game, ClientContext client) : TableChannel(game, client)
{
    private readonly Witness _witness = new(client.Games);
    private int _seen;
    private int _toSkip;

    protected override void Resume(List<TableEvent>? replay) => _toSkip = _seen;

    protected override void Receive(TableEvent line)
    {
        if (_toSkip > 0)
        {
            _toSkip--;
            return;
        }

        _seen++;
        _witness.See(line);
        Ending.SeeAsOnlooker(line);
        Feed.Offer(line);
    }

    protected override void React()
    {
        if (IsFirstTime("watch"))
        {
            Send(new Request.Watch(Game));
        }
    }

    protected override void Unexpected(Refusal refusal) => throw new RefusedException(refusal);

    protected override ReceiptReport CheckReceipt(byte[] file) =>
        _witness.CheckReceipt(file, Client.State.ServerKey, seat: 0);
}

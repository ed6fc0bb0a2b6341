using Fairdice.ClientLib;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Guard;

/// <summary>One table, between the library and the guard's client. It checks nothing itself.</summary>
internal abstract class Relay(Teller teller)
{
    private static readonly Refusal GuardsOwn = Refusal.NotAllowed(
        "the guard makes the secrets and checks the digests; play as a trusting seat would"
    );

    private (string Id, byte[] File)? _receipt;

    /// <summary>Completes when the table's last line is written.</summary>
    public abstract Task Ended { get; }

    protected Teller Teller => teller;

    /// <summary>Completes when all that the client has sent here is answered.</summary>
    public abstract Task SettleAsync();

    public async Task<Refusal?> TakeAsync(TableCommand command, CancellationToken cancellation)
    {
        switch (command)
        {
            case TableCommand.Commit { Digest: not null } or TableCommand.DigestRequest:
            case TableCommand.Reveal or TableCommand.Share:
                return GuardsOwn;
            case TableCommand.Closed:
                return null;
            case TableCommand.ReceiptRequest request:
                await SettleAsync().WaitAsync(cancellation);
                return SendReceipt(request.Id);
            case TableCommand.Closing when Ended.IsCompleted:
                teller.Answer(new TableEvent.Closed());
                return null;
            case var _ when Ended.IsCompleted:
                return Refusal.OutOfOrder($"you are no longer at {teller.Game}; `new` and `join` find another table");
            default:
                return await TrySendAsync(() => SendAsync(command, cancellation));
        }
    }

    /// <summary>Gives a refusal. Any other failure has ended the table, and is told as its ending.</summary>
    protected static async Task<Refusal?> TrySendAsync(Func<Task> send)
    {
        try
        {
            await send();
            return null;
        }
        catch (RefusedException refused)
        {
            return refused.Refusal;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return null;
        }
    }

    protected abstract Task SendAsync(TableCommand command, CancellationToken cancellation);

    protected void Finish(List<TableEvent> ending, string receiptId, byte[] receipt)
    {
        _receipt = (receiptId, receipt);
        teller.TellEnding(ending, receiptId, receipt);
    }

    private Refusal? SendReceipt(string? id)
    {
        if (_receipt is not { } kept || !Hex.Same(id ?? kept.Id, kept.Id))
        {
            return new Refusal(
                ErrorCodes.NotFound,
                "the guard gives only this table's receipt, once it has checked it"
            );
        }

        foreach (string part in WireText.Base64Parts(kept.File))
        {
            teller.Answer(new TableEvent.ReceiptPart(part));
        }

        teller.Answer(new TableEvent.ReceiptEnd());
        return null;
    }
}

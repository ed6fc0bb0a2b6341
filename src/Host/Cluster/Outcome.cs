using Fairdice.Host.Output;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Tells the sender of a command that came by <see cref="Express"/> how it fared. It goes through the journal like a
/// line, and so leaves behind all that the command caused.
/// </summary>
internal sealed class Outcome(Courier courier, OutcomeMail mail, Lease lease) : IClient
{
    private static readonly TableOutput Nothing = new TableOutput.Backlog("", BacklogKind.Answer, []);

    public Delivery AsDelivery() => new(this, Nothing);

    public void Receive(TableOutput output) => courier.Add(lease.IsLost ? mail with { IsDone = false } : mail);

    public void Flush() => courier.Flush();

    public void Close(CloseReason reason) { }
}

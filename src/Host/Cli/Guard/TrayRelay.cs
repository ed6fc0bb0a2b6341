using Fairdice.ClientLib;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Guard;

/// <summary>
/// A checking member that looks like a trusting one. An entry's lines come together, once it is checked.
/// </summary>
internal sealed class TrayRelay : Relay
{
    private const int MostWaiting = 1000;

    private readonly TrayMember? _member;
    private readonly List<Task> _entering = [];
    private volatile bool _isLeaving;

    /// <param name="teller">The tray's.</param>
    /// <param name="member">Null if the request failed.</param>
    private TrayRelay(Teller teller, TrayMember? member)
        : base(teller)
    {
        _member = member;
        Ended = member is null ? Task.CompletedTask : EndAsync(member);
    }

    public override Task Ended { get; }

    /// <summary>Null if the table is not a tray.</summary>
    public static async Task<TrayRelay?> JoinAsync(FairdiceClient client, Teller teller, CancellationToken cancellation)
    {
        try
        {
            return new TrayRelay(teller, await client.JoinTrayAsync(teller.Game, teller.Tell, cancellation));
        }
        catch (RefusedException refused) when (refused.Refusal.Code == ErrorCodes.Syntax)
        {
            return null;
        }
        catch (FairdiceException failure)
        {
            teller.TellFailure(failure, wasSeated: false);
            return new TrayRelay(teller, member: null);
        }
    }

    public override async Task SettleAsync()
    {
        if (_member is null)
        {
            return;
        }

        await Task.WhenAll(_entering);
        await _member.SettleAsync();
        if (_member.WaitForEndAsync().IsCompleted)
        {
            await Ended;
        }
    }

    protected override async Task SendAsync(TableCommand command, CancellationToken cancellation)
    {
        var member = _member!;
        _entering.RemoveAll(entry => entry.IsCompleted);
        switch (command)
        {
            case TableCommand.Say say:
                member.Say(say.Text);
                break;
            case TableCommand.JoinRespond answer:
                member.Answer(new TrayEvent.Knocked(answer.Name), answer.Admit);
                break;
            case TableCommand.Closing:
                _isLeaving = true;
                await member.LeaveAsync(cancellation);
                await Ended;
                break;
            case var _ when _entering.Count == MostWaiting:
                Teller.Refuse(Refusal.Limit($"{MostWaiting} commands may wait at the guard"));
                break;
            default:
                // A roll can wait long for another member, and this one must be able to go on.
                _entering.Add(EnterAsync(member, command));
                break;
        }
    }

    private async Task EnterAsync(TrayMember member, TableCommand command)
    {
        if (await TrySendAsync(() => member.EnterAsync(command.ToString())) is { } refusal)
        {
            Teller.Refuse(refusal);
        }
    }

    private async Task EndAsync(TrayMember member)
    {
        try
        {
            await member.WaitForEndAsync();
            if (member.ReceiptFile is not { } receipt)
            {
                Teller.Tell(_isLeaving ? new TableEvent.Closed() : new TableEvent.Closing());
                return;
            }

            Finish(
                [
                    new TableEvent.Finish(Verdict.Fair, null),
                    new TableEvent.ReceiptId(member.Id),
                    new TableEvent.Closing(),
                ],
                member.Id,
                receipt
            );
        }
        catch (Exception failure)
        {
            Teller.TellFailure(failure, wasSeated: true);
        }
    }
}

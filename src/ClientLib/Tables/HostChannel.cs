using System.Numerics;
using Fairdice.ClientLib.Checking;
using Fairdice.ClientLib.Session;
using Fairdice.Engine;
using Fairdice.Protocol;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Tables;

/// <summary>
/// A host's end of a table. It opens it, admits players, and holds the receipt against what it asked for.
/// </summary>
internal sealed class HostChannel(string game, TableOptions options, ClientContext client) : TableChannel(game, client)
{
    private readonly TaskCompletionSource<bool> _opened = NewMilestone<bool>();
    private readonly TaskCompletionSource<BigInteger> _outcome = NewMilestone<BigInteger>();
    private int _seen;
    private int? _size;
    private string? _result;

    public Task<bool> Opened => _opened.Task;

    public Task<BigInteger> Outcome => _outcome.Task;

    protected override void Resume(List<TableEvent>? replay)
    {
        if (_seen > 0 && replay is null)
        {
            throw NoLongerReplayed();
        }

        bool exists = replay is not null && (_seen > 0 || !IsOfClosedTable(replay));
        if (exists)
        {
            replay!.Skip(_seen).ToList().ForEach(Receive);
        }

        if (_seen > 0)
        {
            return;
        }

        // INIT leaves no line to tell how far it got, but saying it all again does no harm.
        Commands.Abandon();
        foreach (var message in options.Opening().Skip(exists ? 1 : 0))
        {
            Commands.Add(new Command(message));
        }
    }

    protected override void Receive(TableEvent line)
    {
        _seen++;
        Ending.SeeAsOnlooker(line);
        switch (line)
        {
            case TableEvent.Opened:
                Commands.Settle(null);
                _opened.TrySetResult(true);
                break;
            case TableEvent.JoinAsked { Name: var name }:
                Commands.Add(new Command(new TableCommand.JoinRespond(options.Admit?.Invoke(name) ?? true, name)));
                break;
            case TableEvent.Size size:
                _size = size.Players;
                SettleIf<TableCommand.Start>();
                break;
            case TableEvent.Outcome outcome:
                SeeOutcome(outcome.Hex);
                break;
            case TableEvent.Result result:
                _result = result.Text;
                break;
            case TableEvent.Finish { Verdict: Verdict.Fair }:
                SettleIf<TableCommand.Announce>();
                break;
        }

        // A host hears the outcome before anyone can check it, and may want it in order to announce.
        if (line is TableEvent.Outcome)
        {
            Feed.Publish(line);
        }
        else
        {
            Feed.Offer(line);
        }
    }

    protected override void Refused(Refusal refusal)
    {
        if (_seen > 0)
        {
            base.Refused(refusal);
            return;
        }

        if (Commands.Current?.Message is not TableCommand.Opening)
        {
            Send(new TableCommand.Closing());
        }

        throw new RefusedException(refusal);
    }

    // A host's late answer to a player who has given up is refused, and harms nothing.
    protected override void Unexpected(Refusal refusal) => Feed.Offer(new TableEvent.Refused(refusal));

    protected override ReceiptReport CheckReceipt(byte[] file)
    {
        var report = ReceiptVerifier.Verify(file, Client.State.ServerKey, myDigest: null, Client.Games);
        ThrowIfUnsound(report);

        var receipt = report.Receipt;
        bool isThisTable = Names.Same(receipt.Game, Game) && Names.Same(receipt.Host, Client.State.Name);
        ThrowIf(!isThisTable, "its receipt is for another table");
        AskedTerms.Check(options.Asked, Terms.Parse(receipt.Terms), Client.Games, receipt.Attachments);
        ThrowIf(
            new TableEvent.Finish(receipt.Verdict, receipt.Reason) != Ending.Finish,
            "its receipt gives another verdict"
        );

        bool isFair = receipt.Verdict == Verdict.Fair;
        string? outcome = Outcome.IsCompleted ? Hex.FromNumber(Outcome.Result) : null;
        ThrowIf((isFair || _size is not null) && receipt.Seats.Count - 1 != _size, "its receipt has other players");
        ThrowIf(
            (isFair || outcome is not null) && !Names.Same(receipt.Outcome ?? "", outcome ?? ""),
            "its receipt holds another outcome"
        );
        ThrowIf(isFair && receipt.Result != _result, "its receipt holds another result");
        return report;
    }

    private void SeeOutcome(string hex)
    {
        ThrowIf(!_outcome.TrySetResult(Hex.ToNumber(hex)), "it rolled again");
        if (options.AnnounceAtOnce)
        {
            Commands.Add(new Command(new TableCommand.Announce()));
        }
    }

    private void SettleIf<TMessage>()
    {
        if (Commands.Current?.Message is TMessage)
        {
            Commands.Settle(null);
        }
    }
}

using System.Numerics;
using Fairdice.ClientLib.Session;
using Fairdice.Engine;
using Fairdice.Protocol;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Tables;

/// <summary>A host's end of a table: it opens it, answers requests for seats, and checks the receipt against what it asked for.</summary>
internal sealed class HostChannel(string game, TableOptions options, ClientContext client) : TableChannel(game, client)
{
    private readonly TaskCompletionSource<bool> _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<BigInteger> _outcome = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private int _seen;
    private int? _size;

    public Task<bool> Opened => _opened.Task;

    public Task<BigInteger> Outcome => _outcome.Task;

    protected override void Resume(List<TableEvent>? replay)
    {
        if (_seen > 0 && replay is null)
        {
            throw new FairdiceException($"The server no longer replays {Game}; it closed more than ten minutes ago.");
        }

        bool exists = replay is not null && (_seen > 0 || !IsOfClosedTable(replay));
        if (exists)
        {
            replay!.Skip(_seen).ToList().ForEach(Receive);
        }

        if (_seen == 0)
        {
            // INIT leaves no line to tell how far it got, but saying it all again does no harm.
            Commands.Abandon();
            options.Opening().Skip(exists ? 1 : 0).ToList().ForEach(message => Commands.Add(new Command(message)));
        }
    }

    protected override void Receive(TableEvent line)
    {
        _seen++;
        TrackEnd(line);
        switch (line)
        {
            case TableEvent.Opened:
                Commands.Settle(null);
                _opened.TrySetResult(true);
                break;
            case TableEvent.JoinAsked asked:
                Commands.Add(
                    new Command(new TableCommand.JoinRespond(options.Admit?.Invoke(asked.Name) ?? true, asked.Name))
                );
                break;
            case TableEvent.Size size:
                _size = size.Players;
                SettleIf<TableCommand.Start>();
                break;
            case TableEvent.Outcome outcome:
                ThrowIf(!_outcome.TrySetResult(Hex.ToNumber(outcome.Hex)), "it rolled again");
                if (options.AnnounceAtOnce)
                {
                    Commands.Add(new Command(new TableCommand.Announce()));
                }

                break;
            case TableEvent.Finish { Verdict: Verdict.Fair }:
                SettleIf<TableCommand.Announce>();
                break;
        }

        Publish(line);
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
    protected override void Unexpected(Refusal refusal) => Publish(new TableEvent.Refused(refusal));

    protected override ReceiptReport CheckReceipt(byte[] file)
    {
        var report = ReceiptVerifier.Verify(file, Client.State.ServerKey);
        var (receipt, terms) = (report.Receipt, Terms.Read(report.Receipt.Terms) ?? Terms.Empty);
        ThrowIfUnsound(report);
        ThrowIf(
            !Names.Same(receipt.Game, Game) || !Names.Same(receipt.Host, Client.State.Name),
            "its receipt is for another table"
        );
        ThrowIf(
            terms["rules"] != options.RulesName
                || (options.Rules is null && terms["modulo"] != Hex.FromNumber(options.Sides)),
            "its receipt has other terms"
        );
        ThrowIf(_size is { } size && receipt.Seats.Count != size + 1, "its receipt has another number of players");
        ThrowIf(
            Outcome.IsCompleted && !Hex.Same(receipt.Outcome, Hex.FromNumber(Outcome.Result)),
            "its receipt holds another outcome"
        );
        return report;
    }

    private void SettleIf<TMessage>()
    {
        if (Commands.Current?.Message is TMessage)
        {
            Commands.Settle(null);
        }
    }
}

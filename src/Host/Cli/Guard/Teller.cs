using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Guard;

/// <summary>Writes one table's lines to the guard's client, with the guard's own narration.</summary>
internal sealed class Teller(string game, FairdiceClient client, LineWriter output, Records records)
{
    private const int LongestReason = 1000;

    private readonly Narrator _narrator = new(game);
    private bool _isTurnedAway;

    public string Game => game;

    public bool Narrates { get; init; }

    public Terms Terms => _narrator.Table.Terms;

    /// <summary>Takes a line that the library has passed.</summary>
    public void Tell(TableEvent line)
    {
        _isTurnedAway |= line is TableEvent.JoinAnswered { Admitted: false };
        var told = _narrator.Tell(line);
        output.Write(game, line);
        Comment(told);
    }

    public void Answer(TableEvent line) => output.Write(game, line);

    public void Refuse(Refusal refusal) => output.Refuse(game, refusal);

    /// <summary>Keeps the receipt, and only then tells the ending, since a bot stops at <c>finish</c>.</summary>
    public void TellEnding(List<TableEvent> ending, string receiptId, ReadOnlySpan<byte> receipt)
    {
        string kept = records.Keep(game, receiptId, receipt);
        ending.ForEach(Tell);
        Comment([kept]);
        if (Terms["insecure"] is not null)
        {
            Comment(["This is a test server, whose secrets anyone can work out, so that proves nothing."]);
        }
    }

    /// <summary>The library has stopped following the table.</summary>
    public void TellFailure(Exception failure, bool wasSeated)
    {
        bool isLie = failure is ServerFraudException;
        bool isConnectionLost = !isLie && client.Failure.IsCompleted;
        if (_isTurnedAway || isConnectionLost)
        {
            return;
        }

        if (!isLie && !wasSeated)
        {
            Refuse((failure as RefusedException)?.Refusal ?? Refusal.NotAllowed(failure.Message));
            return;
        }

        records.Report(game, failure);
        string reason = WireText.Excerpt(failure.Message, LongestReason);
        Answer(new TableEvent.Finish(isLie ? Verdict.Fraud : Verdict.Fail, reason));
        Answer(new TableEvent.Closing());
        Comment([isLie ? "The server cheated. The guard reveals no more here." : "This game is not shown to be fair."]);
    }

    private void Comment(List<string> lines) => output.Comment(Narrates ? lines : []);
}

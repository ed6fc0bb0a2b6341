using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// Times one table's draws and rolls, from the call until the result is on disk and on its way to the players.
/// </summary>
internal sealed class RollClock(TableServices services)
{
    private readonly Dictionary<int, long> _calledAt = [];

    /// <summary>Looks at a line that is about to be sent.</summary>
    public void Note(TableEvent line, List<Delivery> deliveries)
    {
        if (NumberCalled(line) is { } called)
        {
            _calledAt[called] = services.Time.GetTimestamp();
        }
        else if (NumberSettled(line) is { } settled && _calledAt.Remove(settled, out long since))
        {
            deliveries.Add(new Delivery(new Finish(services, since), new TableOutput.Line("", line)));
        }
    }

    private static int? NumberCalled(TableEvent line) =>
        line switch
        {
            TableEvent.Draw draw => draw.Number,
            TableEvent.GameLine { Verb: "call" } call
                when call.Arguments.Split(' ', 5) is [var number, _, _, "roll" or "hidden", ..] => Decimals.Read(
                number
            ),
            _ => null,
        };

    private static int? NumberSettled(TableEvent line) =>
        line switch
        {
            TableEvent.Share share => share.Number,
            TableEvent.GameLine { Verb: "revealed" or "void" } result => Decimals.Read(
                result.Arguments.Split(' ', 2)[0]
            ),
            _ => null,
        };

    /// <summary>Gets the result when the players do.</summary>
    private sealed class Finish(TableServices services, long since) : IClient
    {
        public void Receive(TableOutput output) => services.Activity.Rolled(services.Time.GetElapsedTime(since));

        public void Flush() { }

        public void Close(CloseReason reason) { }
    }
}

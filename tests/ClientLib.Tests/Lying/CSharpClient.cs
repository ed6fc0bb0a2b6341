using Fairdice.ClientLib.Session;
using Fairdice.ClientLib.Tables;
using Fairdice.ClientLib.Testing;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Microsoft.Extensions.Time.Testing;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>Puts the library's own seat through a script, one step at a time and on one thread.</summary>
internal static class CSharpClient
{
    private const string Sending = "> G t1 | P ";

    public static Outcome Run(Script script)
    {
        int step = -1;
        var sent = new List<SentLine>();
        var transcript = new Transcript(line =>
        {
            if (line.StartsWith(Sending, StringComparison.Ordinal))
            {
                sent.Add(new SentLine(step, line[Sending.Length..]));
            }
        });
        var state = new ClientState(path: null);
        state.SaveSession(Script.ServerKey.PublicKey, "alice", "key");
        var context = new ClientContext(
            new ClientOptions { Transcript = transcript, LoadedGames = Recorder.Known },
            state,
            new Router(null)
        );
        var record = new SeatRecord(Script.Extract(script.Root)) { Asked = script.Asked };
        var seat = new PlayerChannel("t1", new JoinOptions(), record, context);
        var link = new MemoryLink((_, _) => { });
        using var wire = new Wire(link, new FakeTimeProvider());
        seat.Connected(wire, replay: null);
        seat.Pump();
        foreach (string next in script.AllSteps.TakeWhile(_ => !seat.Result.IsCompleted))
        {
            step++;
            Take(seat, next);
            seat.Pump();
        }

        // The server has said all that it will, and answers the ping that is waiting.
        link.Send(ServerLine.Plain.Pong, ServerLine.Plain.End);
        Assert.True(wire.ReadAsync().AsTask().IsCompleted);
        seat.Pump();
        var failure = seat.Result.Exception?.InnerException;
        string ending = EndingOf(seat.Result);
        return new Outcome(
            ending,
            (ending == Endings.Crash ? failure?.ToString() : failure?.Message) ?? "",
            sent,
            step
        );
    }

    private static void Take(PlayerChannel seat, string step)
    {
        if (step.StartsWith('<'))
        {
            seat.Deliver(TableEventParser.Parse(step.AsSpan(2).Trim()));
        }
        else
        {
            _ = seat.SendAsync(MoveText.Parse(step[2..]), CancellationToken.None);
        }
    }

    private static string EndingOf(Task<TableResult> result) =>
        result switch
        {
            { IsCompletedSuccessfully: true, Result.Verdict: Verdict.Fair } => Endings.Fair,
            { Exception.InnerException: ServerFraudException } => Endings.Fraud,
            { Exception.InnerException: not FairdiceException } => Endings.Crash,
            _ => Endings.NotShownFair,
        };
}

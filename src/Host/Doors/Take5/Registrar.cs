using System.Net;
using System.Threading.Channels;
using Fairdice.Engine.Take5;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Seating;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5.Json;

namespace Fairdice.Host.Doors.Take5;

/// <summary>Gets one connection past the password and into a session.</summary>
/// <param name="services">The server behind the door.</param>
/// <param name="client">The connection.</param>
/// <param name="address">Where it comes from.</param>
/// <param name="news">What tables have sent to <paramref name="client"/>.</param>
internal sealed class Registrar(
    DoorServices services,
    IClient client,
    IPAddress? address,
    ChannelReader<TableOutput> news
)
{
    private int _wrongGuesses;

    public TableSeat Seat { get; private set; } = services.NewSeat(client, address);

    public Caller Caller => Seat.Caller;

    public bool HasGuessedTooOften => _wrongGuesses >= Gate.GuessesPerConnection;

    public async Task<Result<ServerLine.Welcome>> EnterAsync(JsonRequest.Register request)
    {
        var gate = services.Gate;
        if (gate.NeedsPassword && request.Password is null)
        {
            return Gate.PasswordNeeded with
            {
                Text = """this server needs its password: register with the data {"password":"..."}""",
            };
        }

        var refusal = gate.CheckPassword(address, request.Password ?? "");
        if (request.Key is not null)
        {
            refusal ??= gate.CheckGuesses(address);
        }

        if (refusal is not null)
        {
            _wrongGuesses++;
            return refusal;
        }

        var welcome = request.Key is { } key
            ? await services.Sessions.RejoinAsync(Caller, name: null, key)
            : await services.Sessions.AssignAsync(Caller, request.Name);
        if (welcome.Refusal?.Code != ErrorCodes.BadKey)
        {
            return welcome;
        }

        _wrongGuesses++;
        gate.CountGuess(address);
        return welcome.Refusal with { Text = "no session has that key; it may have expired, so register without one" };
    }

    /// <summary>The replay of the session's latest Take 5 game, or of the one named.</summary>
    public async Task<Result<TableOutput.Backlog>> RejoinAsync(string? game)
    {
        await services.Tables.RejoinAsync(Caller);
        if (!await services.Tables.SettleAsync())
        {
            return Journal.Unavailable;
        }

        // Lines may have followed the replay already. They join it, so that none is lost.
        var outputs = TakeNews();
        int latest = outputs.FindLastIndex(output =>
            output is TableOutput.Backlog replay
            && Names.Same(game ?? replay.Game, replay.Game)
            && HoldsSeat(replay.Events)
        );
        if (latest < 0)
        {
            return new Refusal(
                ErrorCodes.NoSuchGame,
                "that key has no seat at a game of Take 5 that is open, or that closed within ten minutes; "
                    + "register without it"
            );
        }

        var found = (TableOutput.Backlog)outputs[latest];
        var since = outputs.Skip(latest).OfType<TableOutput.Line>().Where(line => line.Game == found.Game);
        return found with { Events = found.Events.Concat(since.Select(line => line.Event)) };
    }

    /// <summary>
    /// Gives the session up, and forgets what its tables said. The connection may then register afresh.
    /// </summary>
    public async Task LeaveAsync()
    {
        await Seat.LeaveAsync(keepsSeat: true);
        await services.Tables.SettleAsync();
        TakeNews();
        Seat = services.NewSeat(client, address);
    }

    private static bool HoldsSeat(IEnumerable<TableEvent> lines)
    {
        bool isTake5 = lines.OfType<TableEvent.TermsFixed>().FirstOrDefault()?.Terms["rules"] == Take5Game.Rules;
        var parting = lines.FirstOrDefault(line =>
            line is TableEvent.Finish or TableEvent.Closing or TableEvent.Closed
        );
        bool leftEarly = parting is TableEvent.Closing or TableEvent.Closed;
        return isTake5 && !leftEarly && lines.Any(line => line is TableEvent.Id);
    }

    private List<TableOutput> TakeNews()
    {
        var outputs = new List<TableOutput>();
        while (news.TryRead(out var output))
        {
            outputs.Add(output);
        }

        return outputs;
    }
}

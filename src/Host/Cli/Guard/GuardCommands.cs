using Fairdice.ClientLib;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Host.Cli.Guard;

/// <summary>
/// Answers one connection's lines, in order. The server sees the player only while that connection lasts.
/// </summary>
/// <param name="sessions">The guard's.</param>
/// <param name="records">The guard's.</param>
/// <param name="output">The connection's.</param>
/// <param name="close">Ends the connection with a last line.</param>
internal sealed class GuardCommands(Sessions sessions, Records records, LineWriter output, Action<ServerLine> close)
    : IAsyncDisposable
{
    private static readonly Refusal GainsNothing = Refusal.NotAllowed(
        "a host or a spectator has no secret for the guard to add; connect to the server itself"
    );

    private Player? _player;
    private IDisposable? _lease;
    private string? _lastGame;

    /// <summary>Whether a line has come.</summary>
    public bool HasBegun { get; private set; }

    public async Task HandleAsync(Result<string> line, CancellationToken cancellation)
    {
        HasBegun = true;
        string? game = null;
        var request = line.Ok ? RequestParser.Parse(line.Value, out game, _lastGame) : line.Refusal;
        if (request.Value is Request.AtTable message)
        {
            game = message.Game ?? _lastGame;
        }

        if ((request.Refusal ?? await TryAsync(request.Value!, game, cancellation)) is { } refusal)
        {
            output.Refuse(game, refusal);
        }
    }

    /// <summary>Completes when every line so far is answered.</summary>
    public Task SettleAsync(CancellationToken cancellation) =>
        _player?.SettleAsync().WaitAsync(cancellation) ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        using (_lease)
        {
            if (_player is not null)
            {
                await _player.DisposeAsync();
            }
        }
    }

    private async Task<Refusal?> TryAsync(Request request, string? game, CancellationToken cancellation)
    {
        try
        {
            return await DispatchAsync(request, game, cancellation);
        }
        catch (RefusedException refused)
        {
            return refused.Refusal;
        }
        catch (FairdiceException failure)
        {
            records.Report(_player?.Client.Name ?? "guard", failure);
            return new Refusal(ErrorCodes.Unavailable, failure.Message);
        }
    }

    private async Task<Refusal?> DispatchAsync(Request request, string? game, CancellationToken cancellation)
    {
        switch (request)
        {
            case Request.Login or Request.Rejoin when _player is not null:
                return Refusal.OutOfOrder($"this connection is {_player.Client.Name} already");
            case Request.Login login:
                return await EnterAsync(sessions.Find(login), login, cancellation);
            case Request.Rejoin rejoin:
                return await EnterAsync(sessions.Find(rejoin), rejoin, cancellation);
            case Request.New
            or Request.Play
            or Request.Join
            or Request.AtTable { Command: TableCommand.JoinRequest } when _player is null:
                return await EnterAsync(sessions.Find(login: null), request, cancellation)
                    ?? await DispatchAsync(request, game, cancellation);
            case Request.New house:
                await MakeTableAsync(house.Rules, house.Options, cancellation);
                return null;
            case Request.Play play:
                return await PlayAsync(play, cancellation);
            case Request.Join join:
                return await JoinAsync(join.Game, JoinMode.Person, cancellation);
            case Request.Watch or Request.AtTable { Command: TableCommand.Opening or Move { Verb: "spectate" } }:
                return GainsNothing;
            case Request.AtTable message:
                return await SendAsync(game, message.Command, cancellation);
            case Request.List list:
                await ListAsync(list, cancellation);
                return null;
            case Request.Help help:
                return GuardHelp.Tell(help.Topic, sessions.Games, output);
            case Request.Password:
                output.Write(ServerLine.Plain.Ok);
                return null;
            case Request.Quit:
                await SettleAsync(cancellation);
                close(ServerLine.Plain.Bye);
                return null;
            default:
                await SettleAsync(cancellation);
                output.Write(ServerLine.Plain.Pong);
                return null;
        }
    }

    private async Task<Refusal?> EnterAsync(Result<Session> found, Request request, CancellationToken cancellation)
    {
        if (found.Value is not { } session)
        {
            return found.Refusal;
        }

        _lease?.Dispose();
        _lease = await session.TakeAsync(() => close(new ServerLine.Plain("bye", "replaced")));
        var options = sessions.OptionsFor(session, request as Request.Login);
        var client = await FairdiceClient.ConnectAsync(options, cancellation);
        _player = new Player(client, records, output, close);
        sessions.Keep(session, options);
        output.Write(new ServerLine.Welcome(client.Name, session.Key!));
        _lastGame = await _player.ResumeAsync(cancellation);
        if (_lastGame is not null || request is Request.Rejoin)
        {
            output.Write(ServerLine.Plain.Rejoined);
        }

        return null;
    }

    private async Task<string> MakeTableAsync(string rules, Terms options, CancellationToken cancellation)
    {
        _lastGame = await _player!.Client.NewTableAsync(rules, options.ToString(), cancellation);
        output.Write(new ServerLine.Created(_lastGame));
        return _lastGame;
    }

    private async Task<Refusal?> PlayAsync(Request.Play play, CancellationToken cancellation)
    {
        var words = play.Rules == TrayTerms.Rules ? play.Options : TableArguments.ForOnePerson(play.Options);
        string game = await MakeTableAsync(play.Rules, words, cancellation);
        return await JoinAsync(game, JoinMode.Person, cancellation);
    }

    private async Task<Refusal?> JoinAsync(string game, JoinMode mode, CancellationToken cancellation)
    {
        _lastGame = game;
        await _player!.JoinAsync(game, mode, cancellation);
        return null;
    }

    private async Task<Refusal?> SendAsync(string? game, TableCommand command, CancellationToken cancellation)
    {
        if (game is null)
        {
            return Refusal.Syntax("that is not a command, and you are at no table; `help` lists the commands");
        }

        if (command is TableCommand.JoinRequest request)
        {
            return await JoinAsync(game, request.Mode, cancellation);
        }

        _lastGame = game;
        return _player?.Find(game) is { } relay
            ? await relay.TakeAsync(command, cancellation)
            : Refusal.NotAllowed($"you have no seat at {game}; `join {game}` asks for one");
    }

    private async Task ListAsync(Request.List list, CancellationToken cancellation)
    {
        await using var guest = _player is null
            ? await FairdiceClient.ConnectAsync(sessions.AsGuest, cancellation)
            : null;
        var tables = await (guest ?? _player!.Client).ListAsync(list.Rules, cancellation);
        foreach (var table in tables.Where(table => Names.Comparer.Compare(table.Game, list.After) > 0))
        {
            output.Write(new ServerLine.Listed(table));
        }

        output.Write(ServerLine.Plain.End);
    }
}

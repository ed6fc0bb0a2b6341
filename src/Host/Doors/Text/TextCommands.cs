using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Tray;

namespace Fairdice.Host.Doors.Text;

/// <summary>
/// Sends each of one connection's lines where it belongs, and keeps the answers in the order of the lines.
/// </summary>
internal sealed class TextCommands(TextDoor door, TextPeer peer)
{
    // Table commands need not wait for each other's commits, but a connection may run only this far ahead of the disk.
    private const int MaxUnsettled = 64;

    private readonly SessionCommands _session = new(door.Services, peer);
    private List<(ITextExtension Extension, ITextHandler Handler)>? _handlers;
    private int _unsettled;
    private volatile bool _isPastHandshake;

    public bool IsPastHandshake => _isPastHandshake;

    private DoorServices Services => door.Services;

    public async ValueTask HandleAsync(Result<string> line)
    {
        string? game = null;
        var request = line.Ok ? RequestParser.Parse(line.Value, out game, peer.LastGame) : line.Refusal;
        var refusal = request.Refusal ?? _session.CheckAccess(request.Value!) ?? await DispatchAsync(request.Value!);
        _isPastHandshake = _session.HasAccess;
        if (refusal is not null)
        {
            await SettleAsync();
            peer.Send(
                game is null
                    ? new ServerLine.Error(refusal)
                    : new ServerLine.AtTable(game, new TableEvent.Refused(refusal))
            );
            peer.Flush();
        }
    }

    /// <summary>A last line with no end may have been cut short, and half a move can be another move.</summary>
    public ValueTask HandleUnfinishedAsync(Result<string> line)
    {
        if (!line.Ok || IsHarmless(RequestParser.Parse(line.Value, out _).Value))
        {
            return HandleAsync(line);
        }

        return HandleAsync(Refusal.Syntax("the last line has no line end, so it may be cut short and was not taken"));
    }

    public async ValueTask CloseHandlersAsync()
    {
        foreach (var (_, handler) in _handlers ?? [])
        {
            await handler.DisposeAsync();
        }
    }

    private static bool IsHarmless(Request? request) =>
        request is Request.Ping or Request.Help or Request.List or Request.Quit;

    private static Refusal NoTableFor(TableCommand command)
    {
        if (command is not Move move)
        {
            return Refusal.Syntax("you are at no table yet, so name one: `G GAME | P MESSAGE`");
        }

        string verb = WireText.Excerpt(move.Verb, 16);
        return Refusal.Syntax($"`{verb}` is not a command, and you are at no table; `help` lists the commands");
    }

    private async ValueTask<Refusal?> DispatchAsync(Request request)
    {
        if (request is Request.AtTable { Game: null, Command: Move move } && FindHandler(move.Verb) is { } handler)
        {
            await SettleAsync();
            return await handler.HandleAsync(move);
        }

        if (request is Request.AtTable { Command: not TableCommand.ReceiptRequest } message)
        {
            return await SubmitAsync(message.Game, message.Command);
        }

        await SettleAsync();
        var refusal = request is Request.Login or Request.Password or Request.Rejoin or Request.Quit
            ? await _session.HandleAsync(request)
            : await new LobbyCommands(door, peer).HandleAsync(request);
        peer.Flush();
        return refusal;
    }

    private async ValueTask<Refusal?> SubmitAsync(string? named, TableCommand command)
    {
        if ((named ?? peer.LastGame) is not { } game)
        {
            return NoTableFor(command);
        }

        bool needsName = command is TableCommand.Opening or TableCommand.JoinRequest;
        if (needsName && await peer.EnsureNameAsync() is { } refusal)
        {
            return refusal;
        }

        if (command is TableCommand.JoinRequest { Mode: JoinMode.Person })
        {
            peer.NarrateOnceJoined(game);
        }

        peer.LastGame = game;
        if (
            command is Move { Verb: TrayCommand.HistoryRequest.Verb } history
            && await AnswerHistoryAsync(game, history)
        )
        {
            return null;
        }

        await Services.Tables.SubmitAsync(peer.Caller, game, command);
        _unsettled++;
        if (_unsettled == MaxUnsettled)
        {
            await SettleAsync();
        }

        return null;
    }

    /// <summary>False unless this connection knows the table for a tray.</summary>
    private async Task<bool> AnswerHistoryAsync(string game, Move request)
    {
        // The seed may still be on its way, and so may the last answer, of which a connection holds one at a time.
        await SettleAsync();
        await peer.Outbox.DrainedAsync();
        if (peer.Trays.IdOf(game) is not { } id)
        {
            return false;
        }

        using var turn = await peer.Caller.ShareOf(Services.Budget).TakeTurnAsync(isHeavy: true);
        var lines = await TrayHistory.AnswerAsync(door.Store, id, request);
        peer.Receive(TableOutput.Backlog.Answer(game, lines));
        peer.Flush();
        return true;
    }

    private Task SettleAsync() =>
        Interlocked.Exchange(ref _unsettled, 0) > 0 ? Services.Tables.SettleAsync() : Task.CompletedTask;

    private ITextHandler? FindHandler(string verb)
    {
        foreach (var (extension, handler) in _handlers ?? [])
        {
            if (extension.Verbs.Contains(verb))
            {
                return handler;
            }
        }

        if (door.Extensions.FirstOrDefault(extension => extension.Verbs.Contains(verb)) is not { } owner)
        {
            return null;
        }

        var opened = owner.Open(peer);
        _handlers ??= [];
        _handlers.Add((owner, opened));
        return opened;
    }
}

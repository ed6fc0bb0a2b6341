using Fairdice.Host.Doors.Telnet.Visiting;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>What a visitor does at the table in view.</summary>
internal sealed class TableCommands(Visitor visitor)
{
    private static readonly Refusal AtNoTable = Refusal.OutOfOrder(
        "you are at no table; `play` starts a game, and `list` shows the open ones"
    );

    /// <summary>Brings a table into view, and shows how it stands.</summary>
    public static async Task<Refusal?> TurnToAsync(Visitor visitor, Stay stay)
    {
        visitor.Turn(stay);
        visitor.Display.Show(stay.Teller.Recap());
        if (!stay.IsOpen)
        {
            visitor.Display.Show(Farewell.From(stay));
        }

        return await visitor.FollowAsync(stay);
    }

    public Refusal? Look()
    {
        if (visitor.Latest is not { } stay)
        {
            return AtNoTable;
        }

        visitor.Display.Show(stay.Teller.Look());
        return null;
    }

    public Task<Refusal?> SayAsync(string text) =>
        SendAsync(text.Length == 0 ? Refusal.Syntax("type `say` and your words") : new TableCommand.Say(text));

    public Task<Refusal?> StartAsync() =>
        SendAsync(
            visitor.Table is { Teller.HasStarted: true }
                ? Refusal.OutOfOrder("the game has begun")
                : new TableCommand.Start()
        );

    public Task<Refusal?> RemoveAsync(string typed)
    {
        var name = Nicknames.Encode(typed);
        return SendAsync(
            name.Ok ? new Move("remove", name.Value) : Refusal.Syntax("type `remove NAME`; `who` shows the names")
        );
    }

    public async Task<Refusal?> LeaveAsync()
    {
        if (visitor.Table is { IsCasual: true })
        {
            return await SendAsync(new Move("close"));
        }

        if (visitor.Table is not { IsWatching: true } watched)
        {
            return await SendAsync(new TableCommand.Closing());
        }

        visitor.Turn(null);
        visitor.Display.Say($"You have stopped watching {watched.Game}.");
        return null;
    }

    /// <summary>Only a game's own moves go this way: a visitor has no secret to commit or reveal.</summary>
    public Task<Refusal?> MoveAsync(string move)
    {
        if (visitor.Table is { IsWatching: true })
        {
            return SendAsync(Refusal.NotAllowed("you are only watching"));
        }

        return SendAsync(
            TableCommandParser.Parse(move).Value is (Move or TableCommand.JoinRespond) and var parsed
                ? parsed
                : Refusal.Syntax("that is no move here; `help` lists them")
        );
    }

    private async Task<Refusal?> SendAsync(Result<TableCommand> command)
    {
        if (visitor.Table is not { } stay)
        {
            return AtNoTable;
        }

        return command.Refusal ?? await visitor.AskAsync(stay.Game, command.Value!);
    }
}

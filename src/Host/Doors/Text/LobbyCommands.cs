using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Text;

/// <summary>
/// Finding, making, joining and watching tables, and fetching their receipts. Each is answered in full before it
/// returns.
/// </summary>
internal readonly struct LobbyCommands(TextDoor door, TextPeer peer)
{
    private const int PageSize = 100;

    private ITables Tables => door.Services.Tables;

    public async Task<Refusal?> HandleAsync(Request request) =>
        request switch
        {
            // A peer that has gone may have left thousands of questions behind.
            Request.List or Request.Help when !peer.Outbox.IsOpen => null,
            Request.List list => await ListAsync(list),
            Request.New house => await peer.EnsureNameAsync()
                ?? (await CreateAsync(house.Rules, house.Options, fillWithBots: false)).Refusal,
            Request.Play play => await peer.EnsureNameAsync() ?? await PlayAsync(play),
            Request.Join join => await peer.EnsureNameAsync() ?? await JoinAsync(join.Game),
            Request.Watch watch => await WatchAsync(watch.Game),
            Request.AtTable { Command: TableCommand.ReceiptRequest receipt } message => await SendReceiptAsync(
                message.Game ?? peer.LastGame,
                receipt.Id
            ),
            Request.Help help => await HelpAsync(help.Topic),
            _ => Send(ServerLine.Plain.Pong),
        };

    private Refusal? Send(params IEnumerable<ServerLine> lines)
    {
        foreach (var line in lines)
        {
            peer.Send(line);
        }

        return null;
    }

    private async Task<Refusal?> HelpAsync(string? topic)
    {
        if (HelpText.For(topic, door.Services.Games, door.Extensions) is not { } page)
        {
            return Refusal.Syntax($"there is no help on `{WireText.Excerpt(topic!)}`; `help` lists the topics");
        }

        var lines = topic is null ? page.Concat(door.WayToTelnet) : page;
        await peer.SendPacedAsync(lines.Select(line => new ServerLine.Comment(line)), Effort.Light);
        return null;
    }

    private async Task<Refusal?> ListAsync(Request.List list)
    {
        var tables = await Tables.ListAsync(list.Rules, list.After, PageSize + 1);
        await Tables.SettleAsync();
        Send(tables.Take(PageSize).Select(table => new ServerLine.Listed(table)));
        return tables.Count > PageSize
            ? Send(new ServerLine.More(tables[PageSize - 1].Game), ServerLine.Plain.End)
            : Send(ServerLine.Plain.End);
    }

    private async Task<Result<string>> CreateAsync(string rules, Terms options, bool fillWithBots)
    {
        var game = await Tables.CreateAsync(peer.Caller, rules, options, fillWithBots);
        if (game.Ok)
        {
            peer.LastGame = game.Value;
            Send(new ServerLine.Created(game.Value));
        }

        return game;
    }

    private async Task<Refusal?> PlayAsync(Request.Play play)
    {
        var game = await CreateAsync(play.Rules, play.Options, fillWithBots: true);
        return game.Ok ? await JoinAsync(game.Value) : game.Refusal;
    }

    private async Task<Refusal?> JoinAsync(string game)
    {
        peer.LastGame = game;
        peer.NarrateOnceJoined(game);
        await Tables.SubmitAsync(peer.Caller, game, new TableCommand.JoinRequest(JoinMode.Person));
        await Tables.SettleAsync();
        return null;
    }

    private async Task<Refusal?> WatchAsync(string game)
    {
        if (await Tables.WatchAsync(peer.Caller, game) is { } refusal)
        {
            return Send(new ServerLine.AtTable(game, new TableEvent.Refused(refusal)));
        }

        // A backlog is a copy, so a connection gets one at a time.
        peer.LastGame = game;
        await Tables.SettleAsync();
        await peer.Outbox.DrainedAsync();
        return null;
    }

    private async Task<Refusal?> SendReceiptAsync(string? game, string? id)
    {
        var opened = await OpenReceiptAsync(game, id);
        if (!opened.Ok)
        {
            bool isForTable = game is not null && opened.Refusal.Code != ErrorCodes.Unavailable;
            return isForTable ? Send(Address(game, new TableEvent.Refused(opened.Refusal))) : opened.Refusal;
        }

        using var receipt = opened.Value;
        await foreach (byte[] stretch in receipt.ReadAsync())
        {
            var parts = WireText.Base64Parts(stretch).Select(part => new TableEvent.ReceiptPart(part));
            await peer.SendPacedAsync(parts.Select(part => Address(game, part)));
            if (!peer.Outbox.IsOpen)
            {
                return null;
            }
        }

        return Send(Address(game, new TableEvent.ReceiptEnd()));
    }

    private async Task<Result<ReceiptReader>> OpenReceiptAsync(string? game, string? id)
    {
        var (store, asker) = (door.Store, peer.Caller.Session);
        try
        {
            id ??= game is null ? null : await Task.Run(() => store.FindReadableReceiptId(game, asker));
        }
        catch (System.Data.Common.DbException)
        {
            return Journal.Unavailable;
        }

        if (id is null)
        {
            return new Refusal(
                ErrorCodes.NotFound,
                "there is no receipt that you may ask for by this name; a table has one once it has finished"
            );
        }

        return await ReceiptReader.OpenAsync(store, id, peer.Caller.ShareOf(door.Services.Budget));
    }

    private static ServerLine Address(string? game, TableEvent line) =>
        game is null ? new ServerLine.Plain(line.ToString()) : new ServerLine.AtTable(game, line);
}

using Fairdice.Engine.Tray;
using Fairdice.Host.Doors.Telnet.Visiting;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>Getting to a table: listing, opening, joining, watching and playing again.</summary>
internal sealed class FindingCommands(Visitor visitor, NameCommands names, GameList games)
{
    private const int PageSize = 12;

    // The page that was shown last, whose numbers `join` and `watch` take.
    private List<TableListing> _listed = [];
    private string? _listedRules;

    private ITables Tables => visitor.Services.Tables;

    public async Task<Refusal?> ListAsync(string typed)
    {
        bool goesOn = Names.Same(typed, "more");
        if (!goesOn)
        {
            _listedRules = games.Has(typed.ToLowerInvariant()) ? typed.ToLowerInvariant() : null;
        }

        var tables = await Tables.ListAsync(_listedRules, goesOn ? _listed.LastOrDefault()?.Game : null, PageSize + 1);
        _listed = [.. tables.Take(PageSize)];
        if (_listed.Count == 0)
        {
            visitor.Display.Say("No table is open. `play` starts a game at once, and `new` opens one for friends.");
            return null;
        }

        int column = _listed.Max(table => table.Game.Length);
        visitor.Display.Show(_listed.Select((table, index) => Describe(table, index + 1, column)));
        string more = tables.Count > PageSize ? " `list more` goes on." : "";
        visitor.Display.Say($"`join 1` sits down at the first, and `watch 1` looks on.{more}");
        return null;
    }

    public async Task<Refusal?> OpenAsync(string typed, bool fillWithBots)
    {
        if (typed.Length == 0)
        {
            visitor.Display.Show(games.Menu(fillWithBots ? "play" : "new"));
            return null;
        }

        var wish = TableWish.Read(typed, games);
        if ((wish.Refusal ?? await GetUpAsync()) is { } refusal)
        {
            return refusal;
        }

        var game = await Tables.CreateAsync(visitor.Caller, wish.Value!.Rules, wish.Value.Options, fillWithBots);
        return game.Refusal ?? await SitDownAsync(game.Value!);
    }

    public async Task<Refusal?> JoinAsync(string typed)
    {
        if (await ChooseAsync(typed) is not { } game)
        {
            return await ListAsync(typed);
        }

        if (visitor.StayAt(game) is { IsOpen: true, IsWatching: false } stay)
        {
            return await TableCommands.TurnToAsync(visitor, stay);
        }

        return await GetUpAsync() ?? await SitDownAsync(game);
    }

    public async Task<Refusal?> WatchAsync(string typed)
    {
        if (await ChooseAsync(typed) is not { } game)
        {
            return await ListAsync(typed);
        }

        if (CheckNotSeated() is { } seated)
        {
            return seated;
        }

        await CasualDice.PutAwayAsync(visitor);
        if (
            visitor.StayAt(game) is not { IsOpen: true }
            && await Tables.WatchAsync(visitor.Caller, game) is { } refusal
        )
        {
            return refusal;
        }

        await visitor.CatchUpAsync();
        if (visitor.StayAt(game) is not { } stay)
        {
            return Storage.Journal.Unavailable;
        }

        visitor.Display.Say($"You are watching {stay.Game}. `leave` stops that.");
        return await TableCommands.TurnToAsync(visitor, stay);
    }

    public async Task<Refusal?> RematchAsync()
    {
        if (visitor.Latest is not { IsOpen: false, Game: var game })
        {
            return Refusal.OutOfOrder("`again` is for when a game is over");
        }

        return await GetUpAsync()
            ?? await visitor.AskAsync(game, PresenceLine.Rematch.Request)
            ?? await SitDownAsync(game);
    }

    private static Paragraph Describe(TableListing table, int number, int column)
    {
        string state = table switch
        {
            _ when TrayTerms.AreIn(table.Terms) => Wording.Count(table.Seated, "member"),
            { IsOpen: true } => $"{table.Seated} of {table.Size} seated",
            _ => $"{table.Seated} playing",
        };
        var name = Run.Unbroken(table.Game.PadRight(column), Ink.Strong);
        return new Paragraph([
            name,
            $"  {table.Terms["rules"], -7} ",
            new Run(state, table.IsOpen ? Ink.Good : Ink.Faint),
        ])
        {
            Lead = $"{number, 3}  ",
            Hang = "     ",
        };
    }

    /// <summary>
    /// A table by its name, by its number in the list, or as the only one. Null if that leaves a choice.
    /// </summary>
    private async Task<string?> ChooseAsync(string typed)
    {
        if (typed.Length == 0 || games.Has(typed.ToLowerInvariant()))
        {
            string? rules = typed.Length == 0 ? null : typed.ToLowerInvariant();
            var named = await Tables.ListAsync(null, null, PageSize);
            return named.FirstOrDefault(table => Names.Same(table.Game, typed))?.Game
                ?? (await Tables.ListAsync(rules, null, 2) is [var only] ? only.Game : null);
        }

        if (Decimals.Read(typed, 1, _listed.Count) is { } number)
        {
            return _listed[number - 1].Game;
        }

        return Names.IsValid(typed) ? typed : null;
    }

    private Refusal? CheckNotSeated() =>
        visitor.Table is { HoldsSeat: true, Teller.HasSeats: true } stay
            ? Refusal.OutOfOrder($"you are at {stay.Game}; `leave` it first")
            : null;

    /// <summary>Readies the visitor for a new seat.</summary>
    private async Task<Refusal?> GetUpAsync()
    {
        if (CheckNotSeated() is { } seated)
        {
            return seated;
        }

        await CasualDice.PutAwayAsync(visitor);
        var refusal = await names.EnsureNameAsync();
        if (refusal is null)
        {
            names.TellWayBackOnce();
        }

        return refusal;
    }

    private async Task<Refusal?> SitDownAsync(string game)
    {
        var before = visitor.StayAt(game);
        var refusal = await visitor.JoinAsync(game);
        if (refusal?.Code == ErrorCodes.OutOfOrder)
        {
            return Refusal.OutOfOrder($"{game} takes no players just now; try `watch {game}`");
        }

        if (refusal is not null)
        {
            return refusal;
        }

        if (visitor.StayAt(game) == before)
        {
            visitor.Turn(visitor.Begin(game, isWatching: false));
            visitor.Display.Say($"You have asked for a seat at {game}, and its host has yet to answer.");
        }

        return visitor.StayAt(game) is { } stay ? await visitor.FollowAsync(stay) : null;
    }
}

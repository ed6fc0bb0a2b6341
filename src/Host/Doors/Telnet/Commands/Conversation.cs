using Fairdice.Engine.Notation;
using Fairdice.Host.Doors.Telnet.Visiting;
using Fairdice.Host.Terminals;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>Works out what a visitor meant by each line, and sends it where it belongs.</summary>
internal sealed class Conversation
{
    private readonly Visitor _visitor;
    private readonly GameList _games;
    private readonly NameCommands _names;
    private readonly FindingCommands _finding;
    private readonly TableCommands _table;
    private readonly ScreenCommands _screen;
    private readonly LedgerCommands _ledger;
    private bool _hasQuit;

    public Conversation(Visitor visitor, ComebackWords words, LedgerCommands ledger)
    {
        _visitor = visitor;
        _ledger = ledger;
        _games = new GameList(visitor.Services.Games);
        _names = new NameCommands(visitor, words);
        _finding = new FindingCommands(visitor, _names, _games);
        _table = new TableCommands(visitor);
        _screen = new ScreenCommands(visitor.Display);
    }

    public bool HasAccess => _names.HasAccess;

    public bool IsOver => _hasQuit || _names.HasGuessedTooOften;

    public void Greet()
    {
        _visitor.Display.Show(HelpPages.Greeting);
        if (HasAccess)
        {
            Admit();
        }
        else
        {
            _visitor.Display.Say("This server has a password.");
        }
    }

    public async Task TakeAsync(Result<string> line)
    {
        var refusal = line.Refusal ?? (HasAccess ? await RunAsync(line.Value!) : Unlock(line.Value!));
        if (refusal is not null)
        {
            _visitor.Display.Show(TableTeller.Explain(refusal));
        }
    }

    /// <summary>
    /// The connection is ending. A seat in a game stays, and the visitor is told how to get back to it.
    /// </summary>
    public async Task EndAsync(string? why)
    {
        await CasualDice.PutAwayAsync(_visitor);
        bool keepsSeat = _visitor.Table is { HoldsSeat: true } && !_visitor.Caller.IsGone;
        string wayBack = keepsSeat ? $"To take your seat again, type `{_names.WayBack}`. " : "";
        _visitor.Display.Say($"{why} {wayBack}Goodbye.".TrimStart());
    }

    private static (string Verb, string Arguments) Split(string line)
    {
        if (line is ['\'' or '"', ..])
        {
            return ("say", line[1..].Trim());
        }

        string[] words = line.Split(' ', 2, StringSplitOptions.TrimEntries);

        // People who come from chat programs start with a slash.
        return (words[0].TrimStart('/').ToLowerInvariant(), words.Length > 1 ? words[1] : "");
    }

    private Refusal? Unlock(string line)
    {
        var (verb, arguments) = Split(line);
        _hasQuit = line is "quit" or "exit";
        if (_hasQuit || line.Length == 0)
        {
            return null;
        }

        var refusal = _names.Unlock(verb == "password" && arguments.Length > 0 ? arguments : line);
        if (refusal is null)
        {
            Admit();
        }

        return refusal;
    }

    // From here on the operator's notices reach the visitor, who may never take a name.
    private void Admit()
    {
        _visitor.Services.Visitors.Add(_visitor.Caller);
        _visitor.Display.Show(HelpPages.FirstSteps);
    }

    private async Task<Refusal?> RunAsync(string line)
    {
        var (verb, arguments) = Split(line);
        bool fillsBlank =
            _visitor.Table is { Teller.WantsWords: true } && arguments.Length > 0 && verb is not ("say" or "help");
        if (fillsBlank)
        {
            return await PlayAsync(line, verb);
        }

        return (verb, arguments) switch
        {
            ("", "") => null,
            ("help" or "?", _) => Help(arguments),
            ("name" or "nick", _) => await _names.NameAsync(arguments),
            ("back" or "rejoin", _) => await _names.BackAsync(arguments),
            ("login", _) => await _names.LoginAsync(arguments),
            ("play", _) when MoveIn(line) is null || _games.Has(arguments) => await _finding.OpenAsync(
                arguments,
                fillWithBots: true
            ),
            ("games", "") => await _finding.OpenAsync("", fillWithBots: true),
            ("new", _) => await _finding.OpenAsync(arguments, fillWithBots: false),
            ("list" or "tables", _) => await _finding.ListAsync(arguments),
            ("join", _) => await _finding.JoinAsync(arguments),
            ("watch", _) => await _finding.WatchAsync(arguments),
            ("again" or "rematch", "") => await _finding.RematchAsync(),
            ("who", "") => await WhoAsync(),
            ("look" or "l" or "board" or "hand", "") => _table.Look(),
            ("say", _) => await _table.SayAsync(arguments),
            ("start", "") => await _table.StartAsync(),
            ("remove" or "kick", _) => await _table.RemoveAsync(arguments),
            ("leave" or "closing", "") => await _table.LeaveAsync(),
            ("receipt" or "proof", _) => _ledger.Receipt(arguments),
            ("history", _) => await _ledger.HistoryAsync(arguments),
            ("width", _) => _screen.Width(arguments),
            ("colour" or "color", _) => _screen.Colour(arguments),
            ("pictures", _) => _screen.Pictures(arguments),
            ("quit" or "exit" or "bye" or "logout", "") => await QuitAsync(),
            _ => await PlayAsync(line, verb),
        };
    }

    private string? MoveIn(string line) => _visitor.Table?.Teller.Interpret(line);

    /// <summary>A line that is no command: a move, dice, or the name of a game.</summary>
    private async Task<Refusal?> PlayAsync(string line, string verb)
    {
        if (MoveIn(line) is { } move)
        {
            return await _table.MoveAsync(move);
        }

        bool isFree = _visitor.Table is not { HoldsSeat: true };
        if (isFree && (verb == "roll" || DiceRoll.LooksLikeDice(line)))
        {
            return await CasualDice.RollAsync(_visitor, _names, line);
        }

        if (isFree && _games.Has(verb))
        {
            return await _finding.OpenAsync(line, fillWithBots: true);
        }

        string chat = isFree ? "" : "To chat, start with `say`. ";
        return Refusal.Syntax(
            $"\"{WireText.Excerpt(line.Replace('`', '\''), 20)}\" means nothing here. {chat}`help` lists what does"
        );
    }

    private Refusal? Help(string typed)
    {
        string topic = typed.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        string? playing = _visitor.Table is { HoldsSeat: true } stay ? stay.Teller.Rules : null;
        if (HelpPages.For(topic, playing, _games) is not { } page)
        {
            return Refusal.Syntax("there is no help on that; `help all` lists the topics");
        }

        _visitor.Display.Show(page);
        return null;
    }

    private async Task<Refusal?> WhoAsync()
    {
        if (_visitor.Table is not { } stay)
        {
            return await _names.NameAsync("") ?? await _finding.ListAsync("");
        }

        _visitor.Display.Say($"At {stay.Game}:");
        _visitor.Display.Show(stay.Teller.Who());
        return null;
    }

    // Someone who quits a lobby has no game to come back to, and would only hold the others up.
    private async Task<Refusal?> QuitAsync()
    {
        _hasQuit = true;
        return _visitor.Table is { HoldsSeat: true, Teller.HasStarted: false } ? await _table.LeaveAsync() : null;
    }
}

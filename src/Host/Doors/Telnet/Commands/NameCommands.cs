using Fairdice.Host.Doors.Telnet.Visiting;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>The server's password, choosing a name, and coming back to one.</summary>
internal sealed class NameCommands(Visitor visitor, ComebackWords words)
{
    private string? _word;
    private bool _hasToldWayBack;
    private int _wrongGuesses;

    public bool HasAccess { get; private set; } = !visitor.Services.Gate.NeedsPassword;

    public bool HasGuessedTooOften => _wrongGuesses >= Gate.GuessesPerConnection;

    /// <summary>What to type on a new connection.</summary>
    public string WayBack => _word is null ? $"login {visitor.ShownName} SECRET" : $"back {visitor.ShownName} {_word}";

    private Gate Gate => visitor.Services.Gate;

    public Refusal? Unlock(string password)
    {
        var refusal = Gate.CheckPassword(visitor.Caller.Address, password);
        _wrongGuesses += refusal is null ? 0 : 1;
        HasAccess = refusal is null;
        return refusal;
    }

    /// <summary>Makes a visitor who has chosen no name a guest.</summary>
    public async Task<Refusal?> EnsureNameAsync()
    {
        if (visitor.Caller.Session is not null)
        {
            return null;
        }

        string word = words.NewWord();
        _word = word;
        visitor.Caller.KeyFor = name => words.KeyFor(name, word);
        return (await visitor.Services.Sessions.AssignAsync(visitor.Caller)).Refusal;
    }

    public void TellWayBackOnce()
    {
        if (!_hasToldWayBack)
        {
            _hasToldWayBack = true;
            TellWayBack();
        }
    }

    public async Task<Refusal?> NameAsync(string typed)
    {
        if (typed.Length == 0)
        {
            TellWayBack();
            return null;
        }

        var name = Nicknames.Encode(typed);
        if ((name.Refusal ?? CheckFree(name.Value!)) is { } refusal)
        {
            return refusal;
        }

        string word = words.NewWord();
        var caller = NewCaller();
        caller.KeyFor = given => words.KeyFor(given, word);
        var welcome = await visitor.Services.Sessions.LoginAsync(caller, name.Value!, null);
        if (welcome.Refusal?.Code == ErrorCodes.NameTaken)
        {
            return Refusal.NotAllowed(
                $"{name.Value} is taken. Choose another name or, if it is yours, see `help names`"
            );
        }

        return await EnterAsync(caller, welcome.Refusal, word);
    }

    public Task<Refusal?> BackAsync(string arguments) =>
        ProveAsync(
            arguments,
            "type `back NAME WORD`, with the word that you were given",
            (caller, name, word) =>
                visitor.Services.Sessions.RejoinAsync(caller, name, Convert.ToHexString(words.KeyFor(name, word))),
            keepsWord: true
        );

    public Task<Refusal?> LoginAsync(string arguments) =>
        arguments.Contains(' ', StringComparison.Ordinal)
            ? ProveAsync(arguments, "type `login NAME SECRET`", visitor.Services.Sessions.LoginAsync, keepsWord: false)
            : NameAsync(arguments);

    private async Task<Refusal?> ProveAsync(
        string arguments,
        string usage,
        Func<Caller, string, string, Task<Result<ServerLine.Welcome>>> prove,
        bool keepsWord
    )
    {
        if (arguments.Split(' ', 2, StringSplitOptions.TrimEntries) is not [var typed, var proof])
        {
            return Refusal.Syntax(usage);
        }

        var name = Nicknames.Encode(typed);
        if ((name.Refusal ?? CheckFree(name.Value!) ?? Gate.CheckGuesses(visitor.Caller.Address)) is { } refusal)
        {
            return refusal;
        }

        var caller = NewCaller();
        var welcome = await prove(caller, name.Value!, proof);
        if (welcome.Refusal?.Code is ErrorCodes.BadKey or ErrorCodes.NameTaken)
        {
            Gate.CountGuess(caller.Address);
            _wrongGuesses++;
            return Refusal.NotAllowed(
                keepsWord
                    ? "that name and word do not match, or the name has been free for over an hour"
                    : "that name is taken, and that is not its secret"
            );
        }

        return await EnterAsync(caller, welcome.Refusal, keepsWord ? proof.ToLowerInvariant() : null)
            ?? await ReturnToTablesAsync();
    }

    private Caller NewCaller() => new(visitor.Caller.Client, visitor.Caller.Address);

    private Refusal? CheckFree(string name)
    {
        if (Names.Same(name, visitor.Caller.Name))
        {
            return Refusal.OutOfOrder($"you are {name} already");
        }

        return visitor.Stays.FirstOrDefault(stay => stay.HoldsSeat) is { } stay
            ? Refusal.OutOfOrder(
                $"you are {visitor.Caller.Name} for as long as you are at {stay.Game}; `leave` it first"
            )
            : null;
    }

    private async Task<Refusal?> EnterAsync(Caller caller, Refusal? refusal, string? word)
    {
        if (refusal is not null)
        {
            await visitor.Services.Sessions.LeaveAsync(caller);
            return refusal;
        }

        await CasualDice.PutAwayAsync(visitor);
        await visitor.BecomeAsync(caller);
        _word = word;
        _hasToldWayBack = true;
        TellWayBack();
        return null;
    }

    private async Task<Refusal?> ReturnToTablesAsync()
    {
        await visitor.Services.Tables.RejoinAsync(visitor.Caller);
        await visitor.CatchUpAsync();
        var open = visitor.Stays.Where(stay => stay.IsOpen).ToList();
        if ((open.LastOrDefault() ?? visitor.Stays.LastOrDefault()) is not { } latest)
        {
            return null;
        }

        visitor.Display.Say(latest.IsOpen ? $"You are back at {latest.Game}." : $"You were at {latest.Game}.");
        if (open.Count > 1)
        {
            visitor.Display.Say(
                $"You are also at {Wording.List(open[..^1].Select(stay => stay.Game))}; `join` goes there."
            );
        }

        await TableCommands.TurnToAsync(visitor, latest);
        return null;
    }

    private void TellWayBack() =>
        visitor.Display.Say(
            visitor.Caller.Session is null
                ? "You have no name yet. Choose one with `name NAME`."
                : $"You are {visitor.ShownName}. If your line drops, connect again and type `{WayBack}`."
        );
}

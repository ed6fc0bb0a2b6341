using Fairdice.Host.Doors.Telnet.Wire;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Output;
using Fairdice.Host.Terminals;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Telnet.Visiting;

/// <summary>
/// The person on one connection. They look at one table at a time, and any other that they are at is followed in
/// silence. Only whoever has the connection's turn may use this.
/// </summary>
internal sealed class Visitor(DoorServices services, Display display, Mailbox mailbox, Caller caller)
{
    private readonly Dictionary<string, Stay> _stays = new(Names.Comparer);
    private string? _asking;
    private Refusal? _refusal;
    private bool _joinsInSilence;

    public DoorServices Services => services;

    public Display Display => display;

    public Caller Caller { get; private set; } = caller;

    public Share Share => Caller.ShareOf(services.Budget);

    public string ShownName => Nicknames.Show(Caller.Name);

    /// <summary>The table in view. It stays so after its end, for the sake of its receipt and a rematch.</summary>
    public Stay? Latest { get; private set; }

    /// <summary>The table in view, while it is open.</summary>
    public Stay? Table => Latest is { IsOpen: true } ? Latest : null;

    public IEnumerable<Stay> Stays => _stays.Values;

    public Stay? StayAt(string game) => _stays.GetValueOrDefault(game);

    /// <summary>A connection has one session for good, so a new name is a new caller.</summary>
    public async Task BecomeAsync(Caller named)
    {
        var former = Caller;
        Caller = named;
        await services.Sessions.LeaveAsync(former);
        await services.Tables.SettleAsync();
        Latest = null;
        await ReadMailAsync();
        _stays.Clear();
    }

    public void Turn(Stay? to)
    {
        Latest = to;
        foreach (var over in _stays.Values.Where(stay => !stay.IsOpen && stay != to).ToList())
        {
            _stays.Remove(over.Game);
        }
    }

    /// <summary>Sends a command, shows what comes of it, and gives its refusal, if any, unshown.</summary>
    public async Task<Refusal?> AskAsync(string game, TableCommand command)
    {
        _asking = game;
        _refusal = null;
        await services.Tables.SubmitAsync(Caller, game, command);
        await CatchUpAsync();
        _asking = null;
        return _refusal;
    }

    /// <summary>Asks for a seat. A casual table comes into view only afterwards, so nothing is said of it.</summary>
    public async Task<Refusal?> JoinAsync(string game, bool isCasual = false)
    {
        _joinsInSilence = isCasual;
        var refusal = await AskAsync(game, new TableCommand.JoinRequest(JoinMode.Person));
        _joinsInSilence = false;
        if (isCasual && StayAt(game) is { } stay)
        {
            stay.IsCasual = true;
            Turn(stay);
        }

        return refusal;
    }

    /// <summary>Asks to hear who comes and goes. A tray tells that unasked.</summary>
    public async Task<Refusal?> FollowAsync(Stay stay) =>
        stay.Teller.HasSeats ? await AskAsync(stay.Game, PresenceLine.Follow) : null;

    public async Task CatchUpAsync()
    {
        await services.Tables.SettleAsync();
        await ReadMailAsync();
    }

    public Stay Begin(string game, bool isWatching)
    {
        var stay = new Stay(new TableTeller(game, Caller.Name, services.Time), isWatching);
        _stays[game] = stay;
        return stay;
    }

    public async Task ReadMailAsync()
    {
        if (mailbox.IsEmpty)
        {
            return;
        }

        using var turn = await Share.TakeTurnAsync(mailbox.IsHeavy);
        while (mailbox.Take() is { } output)
        {
            if (output is TableOutput.Line line)
            {
                Read(line.Game, line.Event);
            }
            else if (output is TableOutput.Backlog backlog)
            {
                Read(backlog);
            }
        }

        while (mailbox.TakeNotice() is { } notice)
        {
            display.Say($"From the operator: {notice}", Ink.Notice);
        }
    }

    private void Read(TableOutput.Backlog backlog)
    {
        // Nobody wants a whole game over again. Whoever asked for it shows how things stand.
        var catchingUp =
            backlog.Kind == BacklogKind.Answer ? null : Begin(backlog.Game, backlog.Kind == BacklogKind.Watch);
        foreach (var line in backlog.Events)
        {
            if (catchingUp is null)
            {
                Read(backlog.Game, line);
            }
            else
            {
                catchingUp.Teller.Tell(line);
            }
        }
    }

    private void Read(string game, TableEvent line)
    {
        if (line is TableEvent.Refused refused)
        {
            Read(game, refused.Refusal);
            return;
        }

        if (line is TableEvent.JoinAnswered)
        {
            var begun = Begin(game, isWatching: false);
            Turn(_joinsInSilence ? null : begun);
        }

        if (StayAt(game) is not { } stay)
        {
            return;
        }

        bool wasOpen = stay.IsOpen;
        var told = stay.Teller.Tell(line);
        if (stay != Latest)
        {
            return;
        }

        display.Show(told);
        if (wasOpen && !stay.IsOpen)
        {
            display.Show(Farewell.From(stay));
        }
    }

    private void Read(string game, Refusal refusal)
    {
        if (_refusal is null && Names.Same(game, _asking))
        {
            _refusal = refusal;
        }
        else
        {
            display.Show(TableTeller.Explain(refusal));
        }
    }
}

using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>
/// A Bayeux client's trusting seat at one table. To the table it is a connection like any other, with a session of its
/// own.
/// </summary>
internal sealed class StorySeat : IClient
{
    private const int MaxPerClient = 64;

    private readonly DoorServices _services;
    private readonly string _game;
    private readonly Caller _caller;
    private volatile int _number;
    private Refusal? _refusal;

    public StorySeat(DoorServices services, string game, BayeuxClient client, string key, string id)
    {
        _services = services;
        _game = game;
        _caller = new Caller(this, client.Address);
        Client = client;
        Player = new StoryPlayer(key, id, Name: null);
    }

    public BayeuxClient Client { get; }

    public StoryPlayer Player { get; private set; }

    /// <summary>0 while it has no seat.</summary>
    public int Number => _number;

    public ServerLine.Welcome? Session { get; private set; }

    /// <summary>Whether it has left, or another connection has taken its session.</summary>
    public bool IsAway => _caller.IsGone;

    /// <summary>Its moves that the table has taken but does not show yet, by node.</summary>
    public Dictionary<int, Move> Held { get; } = [];

    /// <summary>Takes the next free seat or, with a session's key, the one that it had.</summary>
    public async Task<Refusal?> TakeAsync(string? rejoinKey)
    {
        if (Client.Games.Count >= MaxPerClient)
        {
            return Refusal.Limit($"a client may sit at {MaxPerClient} tables");
        }

        if (rejoinKey is not null)
        {
            return await RejoinAsync(rejoinKey);
        }

        var refusal = Begin(await _services.Sessions.AssignAsync(_caller, Player.Id));
        return refusal ?? await SendAsync(new TableCommand.JoinRequest(JoinMode.Trusting));
    }

    /// <summary>Gives the table's refusal, if it has one.</summary>
    public async Task<Refusal?> SendAsync(TableCommand command)
    {
        await _services.Tables.SubmitAsync(_caller, _game, command);
        bool isSettled = await _services.Tables.SettleAsync();
        return Interlocked.Exchange(ref _refusal, null) ?? (isSettled ? null : Storage.Journal.Unavailable);
    }

    public Task LeaveAsync()
    {
        Client.NoteSeat(_game, isTaken: false);
        return _services.Sessions.LeaveAsync(_caller);
    }

    public void Receive(TableOutput output)
    {
        if (!Names.Same(output.Game, _game))
        {
            return;
        }

        foreach (var line in output.Lines())
        {
            switch (line)
            {
                case TableEvent.Id id:
                    _number = id.Seat;
                    break;
                case TableEvent.JoinAnswered or TableEvent.Closed:
                    _number = 0;
                    break;
                case TableEvent.Refused refused:
                    _refusal = refused.Refusal;
                    break;
            }
        }
    }

    // The table's watcher tells the subscribers, so a seat has nothing to send.
    public void Flush() { }

    // The client learns that its seat has gone elsewhere when it next publishes.
    public void Close(CloseReason reason) { }

    private async Task<Refusal?> RejoinAsync(string key)
    {
        var refusal = _services.Gate.CheckGuesses(Client.Address)
            ?? Begin(await _services.Sessions.RejoinAsync(_caller, null, key));
        if (refusal is not null)
        {
            _services.Gate.CountGuess(Client.Address);
            return refusal;
        }

        await _services.Tables.RejoinAsync(_caller);
        await _services.Tables.SettleAsync();
        return Number > 0 ? null : Refusal.NotAllowed("that session has no seat at this table");
    }

    private Refusal? Begin(Result<ServerLine.Welcome> welcome)
    {
        Session = welcome.Value;
        Player = Player with { Name = welcome.Value?.Name };
        return welcome.Refusal;
    }
}

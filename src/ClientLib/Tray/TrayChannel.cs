using Fairdice.ClientLib.Session;
using Fairdice.ClientLib.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tray;

/// <summary>
/// Runs a <see cref="TrayStay"/> over a client's connections. All that happens goes through one inbox, in order.
/// </summary>
internal sealed class TrayChannel : IChannel, ITrayLink
{
    private const int EvidenceLines = 5000;

    private static readonly TimeSpan TickEvery = TimeSpan.FromSeconds(2);

    private readonly Inbox _inbox;
    private readonly Lull _lull;
    private readonly ClientContext _client;
    private readonly Evidence _evidence;
    private ITimer? _ticker;
    private Wire? _wire;

    public TrayChannel(string game, Terms? asked, ClientContext client, Action<TableEvent>? listener)
    {
        Game = game;
        _client = client;
        Stay = new TrayStay(game, client.State, client.Options.InsecureSeed, this)
        {
            AskedTerms = asked,
            Listener = listener,
        };
        _inbox = new Inbox(Stay.Step, client.Options.Lockstep);
        _lull = new Lull(((ITrayLink)this).OnceAnswered);
        _evidence = new Evidence(game, client, EvidenceLines);
    }

    public string Game { get; }

    /// <summary>Only <see cref="Post"/> may act on it.</summary>
    public TrayStay Stay { get; }

    public void Start()
    {
        _client.Router.Add(this);
        _ticker = _client.Options.Time.CreateTimer(_ => _inbox.Post(LookAtClock), null, TickEvery, TickEvery);
        _inbox.Start();
    }

    public void Post(Action<TrayStay> act) => _inbox.PostForCaller(() => act(Stay));

    /// <summary>Completes when all that has been sent is answered and told, or the membership has ended.</summary>
    public Task SettleAsync()
    {
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Post(_ => _lull.Await(settled));
        return Task.WhenAny(settled.Task, Stay.Ended);
    }

    public void Connected(Wire wire, List<TableEvent>? replay) =>
        _inbox.Post(() =>
        {
            _wire = wire;
            _evidence.Replayed(replay);
            Stay.Connected(replay ?? []);
            _lull.Reconnected();
        });

    public void Deliver(TableEvent line) =>
        _inbox.Post(() =>
        {
            _client.Options.Transcript?.Received(new ServerLine.AtTable(Game, line).ToString());
            _evidence.Received(line);
            Stay.Receive(line);
        });

    public void Fail(Exception failure) => _inbox.Post(() => throw failure);

    /// <summary>Gives the entry that the order became, once that has ended.</summary>
    public async Task<TrayEntry> AskAsync(Order order)
    {
        var outcome = order.Outcome;
        Post(stay => stay.Ask(order));
        await Task.WhenAny(outcome.Task, Stay.Ended).ConfigureAwait(false);
        if (!outcome.Task.IsCompleted)
        {
            await Stay.Ended.ConfigureAwait(false);
            throw new FairdiceException($"This client is no longer a member of {Game}.");
        }

        return await outcome.Task.ConfigureAwait(false);
    }

    void ITrayLink.Send(TableCommand command)
    {
        string line = new Request.AtTable(Game, command).ToString();
        _client.Options.Transcript?.Sent(line);
        _evidence.Sent(line);
        _lull.Sent();
        _wire?.Send(line);
    }

    void ITrayLink.OnceAnswered(Action then) => _wire?.Barrier(() => _inbox.Post(then));

    Exception? ITrayLink.Close(Exception? failure)
    {
        _client.Router.Remove(this);
        _inbox.Close();
        _ticker?.Dispose();
        return failure is ServerFraudException { Evidence: null } fraud ? _evidence.Keep(fraud) : failure;
    }

    // A lost connection shows nothing of the server's pace.
    private void LookAtClock()
    {
        if (_wire is { IsDead: false })
        {
            Stay.LookAtClock(_client.Options.Time.GetUtcNow());
        }
    }
}

using System.Threading.Channels;
using Fairdice.ClientLib.Session;
using Fairdice.ClientLib.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tray;

/// <summary>Runs a <see cref="TrayStay"/> over a client's connections. All that happens goes through one inbox, in order.</summary>
internal sealed class TrayChannel : IChannel, ITrayLink
{
    private const int EvidenceLines = 5000;

    private static readonly TimeSpan TickEvery = TimeSpan.FromSeconds(2);

    private readonly Channel<Action<TrayStay>> _inbox = Channel.CreateUnbounded<Action<TrayStay>>(
        new() { SingleReader = true }
    );
    private readonly ClientContext _client;
    private readonly Evidence _evidence;
    private Wire? _wire;

    public TrayChannel(string game, Terms? asked, ClientContext client)
    {
        Game = game;
        _client = client;
        Stay = new TrayStay(game, client.State, client.Options.InsecureSeed, this) { AskedTerms = asked };
        _evidence = new Evidence(game, client, EvidenceLines);
    }

    public string Game { get; }

    /// <summary>Only <see cref="Post"/> may act on it.</summary>
    public TrayStay Stay { get; }

    public void Start()
    {
        _client.Router.Add(this);
        _ = Task.Run(RunAsync);
    }

    public void Post(Action<TrayStay> act) => _inbox.Writer.TryWrite(act);

    public void Connected(Wire wire, List<TableEvent>? replay) =>
        Post(stay =>
        {
            _wire = wire;
            _evidence.Replayed(replay);
            stay.Connected(replay ?? []);
        });

    public void Deliver(TableEvent line) =>
        Post(stay =>
        {
            _client.Options.Transcript?.Received(new ServerLine.AtTable(Game, line).ToString());
            _evidence.Received(line);
            stay.Receive(line);
        });

    public void Fail(Exception failure) => Post(_ => throw failure);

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
        _wire?.Send(line);
    }

    void ITrayLink.OnceAnswered(Action then) => _wire?.Barrier(() => Post(_ => then()));

    Exception? ITrayLink.Close(Exception? failure)
    {
        _client.Router.Remove(this);
        _inbox.Writer.TryComplete();
        return failure is ServerFraudException { Evidence: null } fraud ? _evidence.Keep(fraud) : failure;
    }

    private async Task RunAsync()
    {
        using var ticker = _client.Options.Time.CreateTimer(_ => Post(LookAtClock), null, TickEvery, TickEvery);
        await foreach (var act in _inbox.Reader.ReadAllAsync().ConfigureAwait(false))
        {
            Stay.Step(() => act(Stay));
        }
    }

    // A lost connection shows nothing of the server's pace.
    private void LookAtClock(TrayStay stay)
    {
        if (_wire is { IsDead: false })
        {
            stay.LookAtClock(_client.Options.Time.GetUtcNow());
        }
    }
}

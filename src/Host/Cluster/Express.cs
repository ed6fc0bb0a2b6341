using System.Collections.Concurrent;
using System.Diagnostics;
using Orleans.Runtime;
using Request = Fairdice.Protocol.Request;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Takes a command straight to the node on which its table was last found. It travels in the couriers' batches, and so
/// does its outcome, where a call to the grain would cost two messages of its own. Whenever this way fails, the grain
/// is called under the same ticket.
/// </summary>
internal sealed class Express : IDisposable
{
    private readonly Nodes _nodes;
    private readonly GameHosts _hosts;
    private readonly Timer _patrol;

    // By the number of the connection, which has one command under way at a time.
    private readonly ConcurrentDictionary<long, Trip> _trips = new();

    public Express(Nodes nodes, GameHosts hosts)
    {
        _nodes = nodes;
        _hosts = hosts;
        _patrol = new Timer(_ => GiveUpLostTrips(), null, Nodes.RetryEvery, Nodes.RetryEvery);
    }

    /// <summary>True once the command is on disk, and the connection has its answer.</summary>
    public Task<bool> SendAsync(SiloAddress home, ConnectionId from, long ticket, Request.AtTable command)
    {
        var trip = new Trip(home, ticket);
        _trips[from.Number] = trip;
        if (home.Equals(_nodes.Self))
        {
            Arrive(from, ticket, command);
        }
        else
        {
            _nodes.CourierTo(home).Send(new CommandMail(from.Number, ticket, command.ToString()));
        }

        return trip.Task;
    }

    /// <summary>
    /// A command has reached the node on which its sender expects the table. It is null if it did not read as one.
    /// </summary>
    public void Arrive(ConnectionId from, long ticket, Request.AtTable? command)
    {
        if (command is null || _hosts.Find(command.Game!)?.TrySubmitDirectly(from, ticket, command) != true)
        {
            _nodes.CourierTo(from.Node).Send(new OutcomeMail(from.Number, ticket, IsDone: false));
        }
    }

    public void Finish(OutcomeMail outcome)
    {
        if (_trips.TryGetValue(outcome.Connection, out var trip) && trip.Ticket == outcome.Ticket)
        {
            End(outcome.Connection, trip, outcome.IsDone);
        }
    }

    public void Dispose() => _patrol.Dispose();

    private void GiveUpLostTrips()
    {
        foreach (var (connection, trip) in _trips)
        {
            if (!_nodes.IsActive(trip.Home) || Stopwatch.GetElapsedTime(trip.Began) > ClusterSetup.CallTimeout)
            {
                End(connection, trip, isDone: false);
            }
        }
    }

    private void End(long connection, Trip trip, bool isDone)
    {
        if (_trips.TryRemove(KeyValuePair.Create(connection, trip)))
        {
            trip.SetResult(isDone);
        }
    }

    // A door never blocks, so it goes on reading on the thread that brought the outcome, which saves waking another.
    private sealed class Trip(SiloAddress home, long ticket) : TaskCompletionSource<bool>
    {
        public SiloAddress Home => home;

        public long Ticket => ticket;

        public long Began { get; } = Stopwatch.GetTimestamp();
    }
}

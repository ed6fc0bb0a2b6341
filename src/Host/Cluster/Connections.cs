using System.Collections.Concurrent;
using Fairdice.Host.Live.Tables;
using Fairdice.Protocol;

namespace Fairdice.Host.Cluster;

/// <summary>This node's connections, by their numbers and by the games that they listen to.</summary>
internal sealed class Connections(Nodes nodes)
{
    private readonly ConcurrentDictionary<Caller, Connection> _byCaller = new();
    private readonly ConcurrentDictionary<long, Connection> _byNumber = new();
    private readonly Dictionary<string, HashSet<Connection>> _byGame = new(Names.Comparer);
    private long _numbers;

    public ConnectionId NewId() => new(nodes.Self, Interlocked.Increment(ref _numbers));

    public Connection Of(Caller caller) => _byCaller.GetOrAdd(caller, _ =>
        {
            var connection = new Connection(NewId(), caller, this);
            return _byNumber[connection.Id.Number] = connection;
        });

    public Connection? Find(long number) => _byNumber.GetValueOrDefault(number);

    public Connection? Remove(Caller caller) =>
        _byCaller.TryRemove(caller, out var connection) && _byNumber.TryRemove(connection.Id.Number, out _)
            ? connection
            : null;

    public void SetListening(string game, Connection connection, bool isListening)
    {
        lock (_byGame)
        {
            var listeners = _byGame.TryGetValue(game, out var known) ? known : _byGame[game] = [];
            _ = isListening ? listeners.Add(connection) : listeners.Remove(connection);
            if (listeners.Count == 0)
            {
                _byGame.Remove(game);
            }
        }
    }

    public Listener[] ListeningTo(string game)
    {
        Connection[] listeners;
        lock (_byGame)
        {
            listeners = [.. _byGame.GetValueOrDefault(game) ?? []];
        }

        return [.. listeners.Select(connection => connection.AsListenerIfSettled(game)).OfType<Listener>()];
    }
}

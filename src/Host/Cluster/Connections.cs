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

    public Connection Of(Caller caller) => _byCaller.GetOrAdd(caller, Add);

    public Connection? Find(long number) => _byNumber.GetValueOrDefault(number);

    public Connection? Remove(Caller caller)
    {
        if (_byCaller.TryRemove(caller, out var connection))
        {
            _byNumber.TryRemove(connection.Id.Number, out _);
        }

        return connection;
    }

    public void StartListening(string game, Connection connection)
    {
        lock (_byGame)
        {
            _byGame.TryAdd(game, []);
            _byGame[game].Add(connection);
        }
    }

    public void StopListening(string game, Connection connection)
    {
        lock (_byGame)
        {
            var listeners = _byGame.GetValueOrDefault(game);
            listeners?.Remove(connection);
            if (listeners is { Count: 0 })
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

    private Connection Add(Caller caller)
    {
        var connection = new Connection(NewId(), caller, this);
        _byNumber[connection.Id.Number] = connection;
        return connection;
    }
}

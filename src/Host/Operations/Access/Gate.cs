using System.Net;
using System.Security.Cryptography;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;

namespace Fairdice.Host.Operations.Access;

/// <summary>
/// What every door asks of a connection: is there room for it, does it know the password, and has it guessed too often.
/// </summary>
internal sealed class Gate : ISweepable
{
    /// <summary>A connection is closed at this many wrong passwords, secrets or keys.</summary>
    public const int GuessesPerConnection = 5;

    // What an idle connection holds, with its socket and its door's state.
    private const int ConnectionBytes = 10 * 1024;

    // And one that waits for its turn, with a long line in hand and its input buffers full.
    private const int WaitingConnectionBytes = 40 * 1024;

    private static readonly TimeSpan GuessWindow = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private readonly Dictionary<IPAddress, int> _connections = [];
    private readonly Dictionary<IPAddress, (DateTimeOffset Since, int Count)> _guesses = [];
    private readonly ServerSettings _settings;
    private readonly HouseRules _rules;
    private readonly TimeProvider _time;
    private readonly ServerBudget _budget;
    private readonly ServerMetrics _metrics;
    private readonly byte[]? _passwordHash;
    private int _total;

    public Gate(
        ServerSettings settings,
        HouseRules rules,
        TimeProvider time,
        ServerBudget budget,
        ServerMetrics metrics
    )
    {
        _settings = settings;
        _rules = rules;
        _time = time;
        _budget = budget;
        _metrics = metrics;
        _passwordHash = settings.Get(CoreSettings.Password) is { } password ? HashOf(password) : null;
        metrics.Gauge("connections", "Open connections on all doors.", () => _total);
    }

    public static Refusal PasswordNeeded { get; } = new(ErrorCodes.BadPassword, "this server needs its password first");

    public bool NeedsPassword => _passwordHash is not null;

    public TimeSpan HandshakeTime => TimeSpan.FromSeconds(_settings.Get(Limits.HandshakeSeconds));

    public int QueueBytes => _settings.Get(Limits.QueueBytes);

    /// <summary>Counts a connection until the pass is disposed, or refuses it.</summary>
    public Result<IDisposable> Enter(IPAddress? address) => Enter(address, connections: 1);

    /// <summary>
    /// The same for a client behind a proxy, whose connection has been counted already, but for no address.
    /// </summary>
    public Result<IDisposable> EnterByProxy(IPAddress? address) => Enter(address, connections: 0);

    public bool IsProxy(IPAddress? address) => _settings.Get(TrustedProxies.Setting)?.Contains(address) == true;

    /// <summary>Null if the password is right or none is needed. A wrong one counts as a guess.</summary>
    public Refusal? CheckPassword(IPAddress? address, string password)
    {
        if (_passwordHash is null)
        {
            return null;
        }

        if (CheckGuesses(address) is { } throttled)
        {
            return throttled;
        }

        if (CryptographicOperations.FixedTimeEquals(HashOf(password), _passwordHash))
        {
            return null;
        }

        CountGuess(address);
        return new Refusal(ErrorCodes.BadPassword, "that is not this server's password");
    }

    /// <summary>
    /// Asked before anything guessable is tried: an address that is over its limit gets no answer, right or wrong.
    /// </summary>
    public Refusal? CheckGuesses(IPAddress? address)
    {
        if (KeyOf(address, Limits.GuessesPerAddress) is not { } key)
        {
            return null;
        }

        lock (_lock)
        {
            bool isOver = Recent(key).Count >= _settings.Get(Limits.GuessesPerAddress);
            return isOver ? Refusal.Limit("your address has guessed wrong too often; wait a minute") : null;
        }
    }

    public void CountGuess(IPAddress? address)
    {
        _metrics.Refused();
        lock (_lock)
        {
            if (KeyOf(address, Limits.GuessesPerAddress) is { } key)
            {
                var (since, count) = Recent(key);
                _guesses[key] = (since, count + 1);
            }
        }
    }

    public Pace NewPace() => new(_settings.Get(Limits.MessageRate), _time);

    public void Sweep()
    {
        lock (_lock)
        {
            foreach (var key in _guesses.Keys.Where(key => Recent(key).Count == 0).ToList())
            {
                _guesses.Remove(key);
            }
        }
    }

    // Hashing first makes the comparison's time independent of the password's length. Lines lose their outer spaces, so
    // passwords do too.
    private static byte[] HashOf(string password) => Sha256Text.Hash(WireText.Clean(password).Trim(' '));

    private Result<IDisposable> Enter(IPAddress? address, int connections)
    {
        var key = KeyOf(address, Limits.ConnectionsPerAddress);
        lock (_lock)
        {
            if ((_rules.CheckConnection(address) ?? CheckRoom(key, connections)) is { } refusal)
            {
                _metrics.Refused();
                return refusal;
            }

            _total += connections;
            _budget.Total.AddMemory(connections * ConnectionBytes);
            Count(key, 1);
            return new Pass(this, key, connections);
        }
    }

    private Refusal? CheckRoom(IPAddress? key, int connections)
    {
        long most = Math.Min(_settings.Get(Limits.Connections), _budget.MemoryBytes / WaitingConnectionBytes);
        if (_total + connections > most)
        {
            return Refusal.Limit("the server has as many connections as it takes; try again later");
        }

        if (key is not null && _connections.GetValueOrDefault(key) >= _settings.Get(Limits.ConnectionsPerAddress))
        {
            return Refusal.Limit("your address has too many connections here");
        }

        return null;
    }

    private (DateTimeOffset Since, int Count) Recent(IPAddress key)
    {
        var now = _time.GetUtcNow();
        return _guesses.TryGetValue(key, out var recent) && now - recent.Since < GuessWindow ? recent : (now, 0);
    }

    private IPAddress? KeyOf(IPAddress? address, Setting limit) => Addresses.KeyOf(address, !_settings.IsGiven(limit));

    private void Count(IPAddress? key, int change)
    {
        if (key is null)
        {
            return;
        }

        _connections[key] = _connections.GetValueOrDefault(key) + change;
        if (_connections[key] == 0)
        {
            _connections.Remove(key);
        }
    }

    private sealed class Pass(Gate gate, IPAddress? key, int connections) : IDisposable
    {
        private bool _isReturned;

        public void Dispose()
        {
            lock (gate._lock)
            {
                if (!_isReturned)
                {
                    _isReturned = true;
                    gate._total -= connections;
                    gate._budget.Total.AddMemory(-connections * ConnectionBytes);
                    gate.Count(key, -1);
                }
            }
        }
    }
}

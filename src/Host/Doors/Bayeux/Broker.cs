using System.Collections.Concurrent;
using System.Net;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>
/// The Bayeux clients and their subscriptions. One timer serves them all, and runs only while there is a client.
/// </summary>
internal sealed class Broker : IDisposable
{
    private const int IdBytes = 20;

    private static readonly TimeSpan TickEvery = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly ConcurrentDictionary<string, BayeuxClient> _clients = new();
    private readonly Dictionary<string, HashSet<BayeuxClient>> _subscribers = [];
    private readonly HashSet<string> _longPatterns = [];
    private readonly DoorServices _services;
    private readonly ServerSettings _settings;
    private readonly Entropy _entropy;
    private ITimer? _timer;

    public Broker(DoorServices services, ServerSettings settings, Entropy entropy)
    {
        _services = services;
        _settings = settings;
        _entropy = entropy;
        services.Metrics.Gauge("bayeux_clients", "Bayeux clients.", () => _clients.Count);
        services.Metrics.Gauge("bayeux_channels", "Bayeux channels and patterns with a subscriber.", () =>
            ChannelCount
        );
    }

    /// <summary>A client has gone. The flag says whether it said so, rather than fell silent.</summary>
    public event Action<BayeuxClient, bool>? Left;

    /// <summary>Each second while there is a client.</summary>
    public event Action? Ticked;

    public int ChannelCount => _subscribers.Count;

    public bool IsEmpty => _clients.IsEmpty;

    public BayeuxClient? Find(string id) => _clients.GetValueOrDefault(id);

    public Result<BayeuxClient> Admit(IPAddress? address)
    {
        lock (_lock)
        {
            if (_clients.Count >= _settings.Get(BayeuxLimits.Clients))
            {
                return Refusal.Limit("the server has as many Bayeux clients as it takes; try again later");
            }

            // A client outlives its requests, so it is counted at the gate itself, and one address cannot take every
            // place.
            var pass = _services.Gate.Enter(address);
            if (!pass.Ok)
            {
                return pass.Refusal;
            }

            string id = Convert.ToHexStringLower(_entropy.Bytes("bayeux client"), 0, IdBytes);
            _timer ??= _services.Time.CreateTimer(_ => Tick(), null, TickEvery, TickEvery);
            var share = _services.Budget.ShareOf(new Account(), address);
            var mailbox = new Mailbox(_settings.Get(BayeuxLimits.QueueBytes), new Holding(share), _services.Time);
            var client = new BayeuxClient(id, address, mailbox, pass.Value, share);
            _clients[id] = client;
            return client;
        }
    }

    public void Drop(BayeuxClient client, bool saidGoodbye)
    {
        lock (_lock)
        {
            if (!_clients.TryRemove(client.Id, out _))
            {
                return;
            }

            Unsubscribe(client, [.. client.Subscriptions]);
            client.End();
            if (_clients.IsEmpty)
            {
                _timer!.Dispose();
                _timer = null;
            }
        }

        Left?.Invoke(client, saidGoodbye);
    }

    /// <summary>All of them, or none.</summary>
    public Refusal? Subscribe(BayeuxClient client, IReadOnlyList<string> channels)
    {
        int most = _settings.Get(BayeuxLimits.Subscriptions);
        lock (_lock)
        {
            if (client.Subscriptions.Union(channels).Sum(WeightOf) > most)
            {
                return Refusal.Limit($"a client may have {most} subscriptions");
            }

            if (
                !client.IsGone
                && client.Holding.TryResize(client.Subscriptions.Union(channels).Sum(BytesOf)) is { } refusal
            )
            {
                return refusal;
            }

            foreach (string channel in channels.Where(channel => !client.IsGone && client.Subscriptions.Add(channel)))
            {
                _subscribers.TryAdd(channel, []);
                _subscribers[channel].Add(client);
                if (Channels.IsLongPattern(channel))
                {
                    _longPatterns.Add(channel);
                }
            }

            return null;
        }
    }

    public void Unsubscribe(BayeuxClient client, IReadOnlyList<string> channels)
    {
        lock (_lock)
        {
            foreach (string channel in channels.Where(client.Subscriptions.Remove))
            {
                if (_subscribers[channel].Remove(client) && _subscribers[channel].Count == 0)
                {
                    _subscribers.Remove(channel);
                    _longPatterns.Remove(channel);
                }
            }

            client.Holding.Resize(client.Subscriptions.Sum(BytesOf));
        }
    }

    /// <summary>The subscriptions that pass a test, each once.</summary>
    public List<string> FindSubscribed(Func<string, bool> test)
    {
        lock (_lock)
        {
            return [.. _subscribers.Keys.Where(test)];
        }
    }

    /// <summary>
    /// Gives a message once to each client that has any subscription for it, or to <paramref name="only"/> if that has
    /// one.
    /// </summary>
    public void Publish(Publication publication, BayeuxClient? only = null)
    {
        List<string> covering = [.. Channels.Covering(publication.Channel)];
        HashSet<BayeuxClient> readers;
        List<BayeuxClient> overflowed;
        lock (_lock)
        {
            if (publication.Channel.Length >= Channels.ShortLength)
            {
                covering.AddRange(_longPatterns.Where(pattern => Channels.FallsUnder(publication.Channel, pattern)));
            }

            readers = FindReaders(covering, only);
            overflowed = [.. readers.Where(reader => !reader.Mailbox.Put(publication))];
        }

        foreach (var reader in readers)
        {
            reader.Mailbox.Flush();
        }

        foreach (var reader in overflowed)
        {
            _services.Metrics.ClosedSlowReader();
            Drop(reader, saidGoodbye: false);
        }
    }

    public void Dispose() => _timer?.Dispose();

    /// <summary>A long subscription counts as the short ones that would take its memory.</summary>
    private static int WeightOf(string subscription) => ((subscription.Length - 1) / Channels.ShortLength) + 1;

    // Its name, and its entries in the client's set and in the broker's.
    private static long BytesOf(string subscription) => 300 + (subscription.Length * sizeof(char));

    private HashSet<BayeuxClient> FindReaders(List<string> subscriptions, BayeuxClient? only)
    {
        if (only is not null)
        {
            return subscriptions.Exists(only.Subscriptions.Contains) ? [only] : [];
        }

        return [.. subscriptions.SelectMany(channel => _subscribers.GetValueOrDefault(channel) ?? [])];
    }

    private void Tick()
    {
        var now = _services.Time.GetUtcNow();
        foreach (var (_, absent) in _clients.Where(pair => !pair.Value.Mailbox.Tick(now)))
        {
            Drop(absent, saidGoodbye: false);
        }

        Ticked?.Invoke();
    }
}

using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Sessions;

/// <summary>A lone server's sessions. Only those with a connection are in memory; the store has the rest.</summary>
internal sealed class LocalSessions : ISessions, ISweepable
{
    // A session with no connection and no table holds its name against nobody. It stays this long for its key's sake.
    public static readonly TimeSpan IdleLife = TimeSpan.FromHours(1);

    private const int SweptAtOnce = 10_000;
    private const int MostGivenUp = 1000;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Caller> _connected = new(Names.Comparer);

    // The names that their last connections gave up, oldest first. If one is forgotten, it only waits for its tables.
    private readonly OrderedDictionary<string, bool> _givenUp = new(Names.Comparer);
    private readonly NameTurns _turns = new();
    private readonly ITables _tables;
    private readonly TableServices _services;
    private readonly ServerSettings _settings;

    // Counted in the store at each sweep, and kept up in between.
    private long _plain;
    private long _reserved;
    private long _guests;

    public LocalSessions(ITables tables, TableServices services, ServerSettings settings)
    {
        _tables = tables;
        _services = services;
        _settings = settings;
        Recount();
        services.Metrics.Gauge("sessions", "Sessions, connected or not.", () => _plain + _reserved);
    }

    private IStoredSessions Stored => _services.Store.Sessions;

    private DateTimeOffset Now => _services.Time.GetUtcNow();

    public Task<Result<ServerLine.Welcome>> LoginAsync(Caller caller, string name, string? secret) =>
        GuardAsync(async () =>
        {
            if (Credentials.CheckName(name) is { } refusal)
            {
                return refusal;
            }

            if (secret is null)
            {
                return await BeginIfFreeAsync(caller, name, secretHash: null);
            }

            // Hashing is slow, so it is done outside the name's turn, and not at all for a name that cannot be had.
            var share = _services.ShareOf(caller);
            var (stored, isFree) = await LookUpAsync(name);
            if (isFree)
            {
                return await BeginIfFreeAsync(caller, name, await Credentials.HashSecretAsync(secret, share));
            }

            bool isOwner = stored?.SecretHash is { } hash && await Credentials.SecretMatchesAsync(secret, hash, share);
            return isOwner ? await _turns.RunAsync(name, () => BeginAsync(caller, stored!)) : Credentials.Taken(name);
        });

    public Task<Result<ServerLine.Welcome>> AssignAsync(Caller caller, string? wish = null) =>
        GuardAsync(async () =>
        {
            foreach (string name in Credentials.NamesLike(wish))
            {
                var welcome = await BeginIfFreeAsync(caller, name, secretHash: null);
                if (welcome.Refusal?.Code != ErrorCodes.NameTaken)
                {
                    return welcome;
                }
            }

            return await BeginAsGuestAsync(caller);
        });

    public Task<Result<ServerLine.Welcome>> RejoinAsync(Caller caller, string? name, string key) =>
        GuardAsync(async () =>
        {
            string keyHash = Credentials.HashKey(key);
            var found = await _services.ReadSettledAsync(store => store.Sessions.FindByKey(keyHash));
            if (found is null || !Names.Same(name ?? found.Name, found.Name))
            {
                return Credentials.BadKey;
            }

            return await _turns.RunAsync<Result<ServerLine.Welcome>>(found.Name, async () =>
            {
                // The name may have changed hands before this turn came.
                if ((await LookUpAsync(found.Name)).Stored?.KeyHash != keyHash)
                {
                    return Credentials.BadKey;
                }

                Connect(caller, found);
                return new ServerLine.Welcome(found.Name, key.ToUpperInvariant());
            });
        });

    public Task<bool> IsConnectedAsync(string name)
    {
        lock (_lock)
        {
            return Task.FromResult(_connected.ContainsKey(name));
        }
    }

    public Task LeaveAsync(Caller caller)
    {
        caller.IsGone = true;
        Disconnect(caller);
        return _tables.LeaveAsync(caller);
    }

    public void Sweep()
    {
        // After a start every key has its hour again.
        if (Now >= _services.StartedAt + IdleLife)
        {
            DropIdle(Now - IdleLife);
        }

        Recount();
    }

    private async Task<Result<ServerLine.Welcome>> GuardAsync(Func<Task<Result<ServerLine.Welcome>>> work)
    {
        try
        {
            return _services.Journal.IsFailing ? Journal.Unavailable : await work();
        }
        catch (IOException)
        {
            return Journal.Unavailable;
        }
    }

    private void Recount() => (_plain, _reserved) = Stored.Count();

    private async Task<(StoredSession? Stored, bool IsFree)> LookUpAsync(string name)
    {
        bool isGivenUp;
        lock (_lock)
        {
            if (_connected.TryGetValue(name, out var holder))
            {
                return (holder.Session, IsFree: false);
            }

            isGivenUp = _givenUp.ContainsKey(name);
        }

        return await _services.ReadSettledAsync(store =>
        {
            var stored = store.Sessions.Find(name);
            return (stored, stored?.SecretHash is null && (isGivenUp || !store.Tables.HasSeat(name)));
        });
    }

    private async Task<Result<ServerLine.Welcome>> BeginAsGuestAsync(Caller caller)
    {
        for (int misses = 0; ; misses++)
        {
            // After a restart the lower numbers are mostly taken, so the strides grow.
            string name = Credentials.Guest(Interlocked.Add(ref _guests, 1L << (misses / 8)));
            var welcome = await BeginIfFreeAsync(caller, name, secretHash: null, needsUnused: true);
            if (welcome.Refusal?.Code != ErrorCodes.NameTaken)
            {
                return welcome;
            }
        }
    }

    private Task<Result<ServerLine.Welcome>> BeginIfFreeAsync(
        Caller caller,
        string name,
        string? secretHash,
        bool needsUnused = false
    ) => _turns.RunAsync<Result<ServerLine.Welcome>>(name, async () =>
        {
            var (before, isFree) = await LookUpAsync(name);
            if (!isFree || (needsUnused && before is not null))
            {
                return Credentials.Taken(name);
            }

            if (await CheckRoomAsync(isReserving: secretHash is not null) is { } refusal)
            {
                return refusal;
            }

            Interlocked.Increment(ref secretHash is null ? ref _plain : ref _reserved);
            Interlocked.Add(ref _plain, before is null ? 0 : -1);
            caller.TablesAtMost = 0;
            return await BeginAsync(caller, new StoredSession(name, KeyHash: "", secretHash, Now));
        });

    /// <summary>Gives a session a new key, and gives it to the caller.</summary>
    private async Task<Result<ServerLine.Welcome>> BeginAsync(Caller caller, StoredSession session)
    {
        byte[] secret = caller.KeyFor?.Invoke(session.Name) ?? _services.Entropy.Bytes($"session {session.Name}");
        string key = Convert.ToHexString(secret);
        Connect(caller, session with { KeyHash = Credentials.HashKey(key) });
        if (await _services.Journal.SaveAsync(new StoreWrite.SaveSession(caller.Session!)))
        {
            return new ServerLine.Welcome(caller.Name, key);
        }

        Disconnect(caller);
        caller.Session = null;
        caller.TablesAtMost = null;
        return Journal.Unavailable;
    }

    private async Task<Refusal?> CheckRoomAsync(bool isReserving)
    {
        int limit = _settings.Get(isReserving ? Limits.ReservedNames : Limits.Sessions);
        if (!isReserving && _plain >= limit)
        {
            await _services.ReadSettledAsync(_ => DropIdle(Now));
        }

        return (isReserving ? _reserved : _plain) < limit ? null : Credentials.NoRoom(limit, isReserving);
    }

    private void Connect(Caller caller, StoredSession session)
    {
        Caller? older;
        lock (_lock)
        {
            older = _connected.GetValueOrDefault(session.Name);
            older?.IsGone = true;
            caller.Session = session;
            _connected[session.Name] = caller;
            _givenUp.Remove(session.Name);
        }

        older?.Client.Close(CloseReason.Replaced);
    }

    private void Disconnect(Caller caller)
    {
        lock (_lock)
        {
            if (_connected.GetValueOrDefault(caller.Name) != caller)
            {
                return;
            }

            _connected.Remove(caller.Name);
            _services.Journal.Append([new StoreWrite.TouchSession(caller.Name, Now)], []);
            if (caller.GivesUpName && _givenUp.TryAdd(caller.Name, true) && _givenUp.Count > MostGivenUp)
            {
                _givenUp.RemoveAt(0);
            }
        }
    }

    /// <summary>Gives how many it dropped. Those that turn out to be in use go to the back of the line.</summary>
    private int DropIdle(DateTimeOffset since)
    {
        var candidates = Stored.IdleSince(since, SweptAtOnce);
        lock (_lock)
        {
            List<StoreWrite> writes = [.. candidates.Select(DropOrTouch)];
            int dropped = writes.Count(write => write is StoreWrite.DropSession);
            _services.Journal.Append(writes, []);
            Interlocked.Add(ref _plain, -dropped);
            return dropped;
        }
    }

    private StoreWrite DropOrTouch(IdleSession session)
    {
        bool isInUse = session.HasSeat || _connected.ContainsKey(session.Name) || _turns.IsBusy(session.Name);
        return isInUse ? new StoreWrite.TouchSession(session.Name, Now) : new StoreWrite.DropSession(session.Name);
    }
}

using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Sessions;

/// <summary>All of the sessions, in this process.</summary>
internal sealed class LocalSessions : ISessions, ISweepable
{
    // A session with no connection and no table holds its name against nobody. It stays this long for the sake of its
    // key.
    public static readonly TimeSpan IdleLife = TimeSpan.FromHours(1);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Session> _byName = new(Names.Comparer);
    private readonly Dictionary<string, Session> _byKeyHash = [];
    private readonly LocalTables _tables;
    private readonly TableServices _services;
    private readonly ServerSettings _settings;
    private int _reserved;
    private long _guests;

    public LocalSessions(LocalTables tables, TableServices services, ServerSettings settings)
    {
        (_tables, _services, _settings) = (tables, services, settings);
        services.Metrics.Gauge("sessions", "Sessions, connected or not.", () => _byName.Count);
        foreach (var stored in services.Store.LoadSessions())
        {
            Add(new Session(stored) { IdleSince = services.Time.GetUtcNow() });
        }
    }

    public async Task<Result<ServerLine.Welcome>> LoginAsync(Caller caller, string name, string? secret)
    {
        StoredSession? reserved;
        lock (_lock)
        {
            reserved = _byName.GetValueOrDefault(name)?.Stored is { SecretHash: not null } stored ? stored : null;
            if (
                (
                    Credentials.CheckName(name)
                    ?? (IsFree(name) || (reserved is not null && secret is not null) ? null : Credentials.Taken(name))
                ) is
                { } refusal
            )
            {
                return refusal;
            }
        }

        if (reserved is not null && !await Credentials.SecretMatchesAsync(secret!, reserved.SecretHash!))
        {
            return Credentials.Taken(name);
        }

        string? secretHash = reserved?.SecretHash
            ?? (secret is null ? null : await Credentials.HashSecretAsync(secret));
        return await BeginAsync(
            caller,
            () => reserved is not null || IsFree(name) ? reserved?.Name ?? name : Credentials.Taken(name),
            secretHash,
            reserved?.Since
        );
    }

    public Task<Result<ServerLine.Welcome>> AssignAsync(Caller caller, string? wish = null) =>
        BeginAsync(caller, () => Credentials.NamesLike(wish).FirstOrDefault(IsFree) ?? NextGuest(), null, null);

    public Task<Result<ServerLine.Welcome>> RejoinAsync(Caller caller, string? name, string key)
    {
        Caller? older;
        lock (_lock)
        {
            var session = _byKeyHash.GetValueOrDefault(Credentials.HashKey(key));
            if (
                _services.Journal.IsFailing
                || session is null
                || !Names.Same(name ?? session.Stored.Name, session.Stored.Name)
            )
            {
                return Task.FromResult<Result<ServerLine.Welcome>>(
                    _services.Journal.IsFailing ? Journal.Unavailable : Credentials.BadKey
                );
            }

            (older, session.Caller, caller.Session) = (session.Caller, caller, session.Stored);
            older?.IsGone = true;
        }

        older?.Client.Close(CloseReason.Replaced);
        return Task.FromResult<Result<ServerLine.Welcome>>(new ServerLine.Welcome(caller.Name, key.ToUpperInvariant()));
    }

    public Task<bool> IsConnectedAsync(string name)
    {
        lock (_lock)
        {
            return Task.FromResult(_byName.GetValueOrDefault(name)?.Caller is not null);
        }
    }

    public Task LeaveAsync(Caller caller)
    {
        caller.IsGone = true;
        Release(caller);
        return _tables.LeaveAsync(caller);
    }

    public void Sweep()
    {
        lock (_lock)
        {
            DropIdle(_services.Time.GetUtcNow() - IdleLife);
        }
    }

    private string NextGuest()
    {
        while (_byName.ContainsKey(Credentials.Guest(++_guests))) { }

        return Credentials.Guest(_guests);
    }

    private bool IsFree(string name)
    {
        var session = _byName.GetValueOrDefault(name);
        bool isUnclaimed = session is null or { Caller: null, Stored.SecretHash: null };
        return isUnclaimed && (session is { IsGivenUp: true } || !_tables.HasTables(name));
    }

    private async Task<Result<ServerLine.Welcome>> BeginAsync(
        Caller caller,
        Func<Result<string>> chooseName,
        string? secretHash,
        DateTimeOffset? since
    )
    {
        Caller? older;
        Task<bool> saved;
        string key;
        lock (_lock)
        {
            var name = _services.Journal.IsFailing
                ? Journal.Unavailable
                : (since is null ? CheckRoom(isReserving: secretHash is not null) : null) ?? chooseName();
            if (!name.Ok)
            {
                return name.Refusal;
            }

            key = Convert.ToHexString(
                caller.KeyFor?.Invoke(name.Value) ?? _services.Entropy.Bytes($"session {name.Value}")
            );
            older = Remove(name.Value)?.Caller;
            older?.IsGone = true;
            caller.Session = new StoredSession(
                name.Value,
                Credentials.HashKey(key),
                secretHash,
                since ?? _services.Time.GetUtcNow()
            );
            Add(new Session(caller.Session) { Caller = caller });
            saved = _services.Journal.SaveAsync(new StoreWrite.SaveSession(caller.Session));
        }

        older?.Client.Close(CloseReason.Replaced);
        if (await saved)
        {
            return new ServerLine.Welcome(caller.Name, key);
        }

        Release(caller);
        caller.Session = null;
        return Journal.Unavailable;
    }

    private Refusal? CheckRoom(bool isReserving)
    {
        int limit = _settings.Get(isReserving ? Limits.ReservedNames : Limits.Sessions);
        if (!isReserving && _byName.Count - _reserved >= limit)
        {
            DropIdle(DateTimeOffset.MaxValue);
        }

        return (isReserving ? _reserved : _byName.Count - _reserved) < limit
            ? null
            : Credentials.NoRoom(limit, isReserving);
    }

    private void Release(Caller caller)
    {
        lock (_lock)
        {
            if (_byName.GetValueOrDefault(caller.Name) is { } session && session.Caller == caller)
            {
                (session.Caller, session.IdleSince) = (null, _services.Time.GetUtcNow());
                session.IsGivenUp = caller.GivesUpName;
            }
        }
    }

    private void DropIdle(DateTimeOffset since)
    {
        var idle = _byName
            .Values.Where(session => session.Caller is null && session.IdleSince <= since)
            .Select(session => session.Stored.Name)
            .Where(IsFree)
            .ToList();
        idle.ForEach(name => Remove(name));
        _services.Journal.Append([.. idle.Select(name => new StoreWrite.DropSession(name))], []);
    }

    private void Add(Session session)
    {
        (_byName[session.Stored.Name], _byKeyHash[session.Stored.KeyHash]) = (session, session);
        _reserved += session.Stored.SecretHash is null ? 0 : 1;
    }

    private Session? Remove(string name)
    {
        if (_byName.Remove(name, out var session))
        {
            _byKeyHash.Remove(session.Stored.KeyHash);
            _reserved -= session.Stored.SecretHash is null ? 0 : 1;
        }

        return session;
    }

    private sealed class Session(StoredSession stored)
    {
        public StoredSession Stored => stored;

        public Caller? Caller { get; set; }

        public DateTimeOffset IdleSince { get; set; }

        /// <summary>Whether its last connection gave the name up.</summary>
        public bool IsGivenUp { get; set; }
    }
}

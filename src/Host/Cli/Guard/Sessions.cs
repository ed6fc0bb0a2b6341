using Fairdice.ClientLib;
using Fairdice.ClientLib.Session;
using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Guard;

/// <summary>Finds the session that a connection means. With a name or a state file, the guard is one player.</summary>
internal sealed class Sessions
{
    private const int MostKept = 1000;

    private readonly Lock _lock = new();
    private readonly List<Session> _kept = [];
    private readonly ClientOptions _options;
    private readonly Session? _only;

    private Sessions(ClientOptions options, ClientState state)
    {
        _options = options;
        if (options.Name is not null || options.StateFile is not null)
        {
            _only = new Session(state);
            _kept.Add(_only);
        }
    }

    public string ServerKey => _options.ServerKey!;

    public KnownGames Games => _options.LoadedGames!;

    /// <summary>For a question that needs no session.</summary>
    public ClientOptions AsGuest => GuestOf(_options);

    /// <summary>
    /// Visits the server once, so that a wrong address, key or password stops the guard at its start.
    /// </summary>
    public static async Task<Sessions> StartAsync(ClientOptions options, CancellationToken cancellation)
    {
        var state = new ClientState(options.StateFile);
        bool hasSeats = state.Games.Count + state.Trays.Count > 0;
        var guest = GuestOf(options) with { ServerKey = options.ServerKey ?? (hasSeats ? state.ServerKey : null) };
        await using var visit = await FairdiceClient.ConnectAsync(guest, cancellation);
        return new Sessions(options with { ServerKey = visit.ServerKey }, state);
    }

    /// <summary>For <c>login</c>, or without one for a command that needs a name.</summary>
    public Result<Session> Find(Request.Login? login)
    {
        if (_only is not null)
        {
            string? name = _options.Name ?? _only.Name;
            bool isAnother = login is not null && name is not null && !Names.Same(login.Name, name);
            return isAnother
                ? Refusal.NotAllowed($"this guard plays as {name} alone; see its --name and --state")
                : _only;
        }

        bool IsReservedBy(Session session) =>
            login?.Secret is not null && session.Login?.Secret == login.Secret && Names.Same(session.Name, login.Name);

        lock (_lock)
        {
            return _kept.FindLast(IsReservedBy) ?? new Session(new ClientState(path: null));
        }
    }

    public Result<Session> Find(Request.Rejoin rejoin)
    {
        bool Fits(Session session) =>
            Hex.Same(session.Key, rejoin.Key) && Names.Same(rejoin.Name ?? session.Name, session.Name);

        lock (_lock)
        {
            return _kept.Find(Fits) is { } found
                ? found
                : new Refusal(ErrorCodes.BadKey, "this guard holds no session with that key");
        }
    }

    public ClientOptions OptionsFor(Session session, Request.Login? login) =>
        _options with
        {
            Name = login?.Name ?? _options.Name ?? session.Name,
            Secret = login?.Secret ?? session.Login?.Secret ?? _options.Secret,
            State = session.State,
        };

    /// <summary>Keeps a session that the server has welcomed, for a rejoin.</summary>
    public void Keep(Session session, ClientOptions login)
    {
        lock (_lock)
        {
            session.Login = login;
            session.Key = session.State.Key;
            _kept.Remove(session);
            _kept.Add(session);
            if (_kept.Count > MostKept)
            {
                _kept.RemoveAt(_kept.FindIndex(oldest => !oldest.IsInUse));
            }
        }
    }

    private static ClientOptions GuestOf(ClientOptions options) =>
        options with
        {
            Name = null,
            Secret = null,
            StateFile = null,
        };
}

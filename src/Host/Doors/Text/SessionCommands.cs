using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations.Access;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Text;

/// <summary><c>password</c>, <c>login</c>, <c>rejoin</c> and <c>quit</c>.</summary>
internal sealed class SessionCommands(DoorServices services, TextPeer peer)
{
    private static readonly Refusal PasswordFirst = new(
        ErrorCodes.BadPassword,
        "this server needs `password TEXT` first"
    );

    private int _wrongGuesses;

    public bool HasAccess { get; private set; } = !services.Gate.NeedsPassword;

    public Refusal? CheckAccess(Request request)
    {
        bool isOpenToAll = request is Request.Password or Request.Quit or Request.Ping or Request.Help;
        return HasAccess || isOpenToAll ? null : PasswordFirst;
    }

    public async Task<Refusal?> HandleAsync(Request request)
    {
        switch (request)
        {
            case Request.Quit:
                peer.Close(ServerLine.Plain.Bye);
                return null;
            case Request.Password password:
                return Unlock(password.Text);
            case Request when peer.Caller.Session is not null:
                return Refusal.OutOfOrder(
                    $"this connection is already {peer.Caller.Name}; open another to be someone else"
                );
            case Request.Login { Secret: null } login:
                return await EnterAsync(
                    await services.Sessions.LoginAsync(peer.Caller, login.Name, null),
                    isRejoin: false
                );
            default:
                return services.Gate.CheckGuesses(peer.Caller.Address) ?? await ProveAsync(request);
        }
    }

    private Refusal? Unlock(string password)
    {
        if (services.Gate.CheckPassword(peer.Caller.Address, password) is { } refusal)
        {
            CountWrongGuess();
            return refusal;
        }

        HasAccess = true;
        services.Visitors.Add(peer.Caller);
        peer.Send(ServerLine.Plain.Ok);
        return null;
    }

    private async Task<Refusal?> ProveAsync(Request request)
    {
        var welcome = request switch
        {
            Request.Rejoin rejoin => await services.Sessions.RejoinAsync(peer.Caller, rejoin.Name, rejoin.Key),
            Request.Login login => await services.Sessions.LoginAsync(peer.Caller, login.Name, login.Secret),
            _ => throw new ArgumentException("Only a login or a rejoin proves a name.", nameof(request)),
        };
        if (welcome.Refusal?.Code is ErrorCodes.BadKey or ErrorCodes.NameTaken)
        {
            services.Gate.CountGuess(peer.Caller.Address);
            CountWrongGuess();
        }

        return await EnterAsync(welcome, isRejoin: request is Request.Rejoin);
    }

    private async Task<Refusal?> EnterAsync(Result<ServerLine.Welcome> welcome, bool isRejoin)
    {
        if (!welcome.Ok)
        {
            return welcome.Refusal;
        }

        peer.Send(welcome.Value);

        // Only a reserved name can come to a login with tables.
        bool mayHaveTables = isRejoin || peer.Caller.Session!.SecretHash is not null;
        int replayed = mayHaveTables ? await services.Tables.RejoinAsync(peer.Caller) : 0;
        if (replayed == 0 && !isRejoin)
        {
            return null;
        }

        // Without its replays, `rejoined` would tell a client that its tables are gone.
        if (await services.Tables.SettleAsync())
        {
            peer.Send(ServerLine.Plain.Rejoined);
        }
        else
        {
            peer.Close(new ServerLine.Error(Storage.Journal.Unavailable));
        }

        return null;
    }

    private void CountWrongGuess()
    {
        _wrongGuesses++;
        if (_wrongGuesses == Gate.GuessesPerConnection)
        {
            peer.Close(new ServerLine.Plain("bye", "guessing"));
        }
    }
}

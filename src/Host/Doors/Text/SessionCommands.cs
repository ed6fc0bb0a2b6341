using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations.Access;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Text;

/// <summary><c>password</c>, <c>login</c>, <c>rejoin</c> and <c>quit</c>.</summary>
internal sealed class SessionCommands(DoorServices services, TextPeer peer)
{
    private int _wrongGuesses;

    public bool HasAccess { get; private set; } = !services.Gate.NeedsPassword;

    public Refusal? CheckAccess(Request request) =>
        HasAccess || request is Request.Password or Request.Quit or Request.Ping or Request.Help
            ? null
            : Gate.PasswordNeeded with
            {
                Text = "this server needs `password TEXT` first",
            };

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
        peer.Send(ServerLine.Plain.Ok);
        return null;
    }

    private async Task<Refusal?> ProveAsync(Request request)
    {
        var welcome = request is Request.Rejoin rejoin
            ? await services.Sessions.RejoinAsync(peer.Caller, rejoin.Name, rejoin.Key)
            : await services.Sessions.LoginAsync(
                peer.Caller,
                ((Request.Login)request).Name,
                ((Request.Login)request).Secret
            );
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

        // Only a reserved name can come to a login with tables.
        peer.Send(welcome.Value);
        bool mayHaveTables = isRejoin || peer.Caller.Session!.SecretHash is not null;
        if (mayHaveTables && (await services.Tables.RejoinAsync(peer.Caller) > 0 || isRejoin))
        {
            // Without its replays, `rejoined` would tell a client that its tables are gone.
            if (await services.Tables.SettleAsync())
            {
                peer.Send(ServerLine.Plain.Rejoined);
            }
            else
            {
                peer.Close(new ServerLine.Error(Storage.Journal.Unavailable));
            }
        }

        return null;
    }

    private void CountWrongGuess()
    {
        if (++_wrongGuesses == Gate.GuessesPerConnection)
        {
            peer.Close(new ServerLine.Plain("bye", "guessing"));
        }
    }
}

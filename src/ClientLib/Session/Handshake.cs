using Fairdice.Protocol;

namespace Fairdice.ClientLib.Session;

/// <summary>From <c>hello</c> to a session, and to its replays if there was one before.</summary>
internal sealed class Handshake(Wire wire, ClientOptions options, ClientState state)
{
    /// <summary>Gives each table's lines so far. Where a name was used twice, the later table's.</summary>
    public async Task<Dictionary<string, List<TableEvent>>> RunAsync()
    {
        string serverKey = await ReadHelloAsync().ConfigureAwait(false);
        CheckKey(serverKey);
        if (options.Password is { } password)
        {
            await AskAsync(new Request.Password(password), shownAs: new Request.Password("***")).ConfigureAwait(false);
        }

        bool isSamePlayer = options.Name is null || Names.Same(options.Name, state.Name);
        bool mayResume = isSamePlayer && Hex.Same(state.ServerKey, serverKey);
        if (mayResume && state.Key is { } key && await TryRejoinAsync(key).ConfigureAwait(false))
        {
            return await ReadReplaysAsync(untilPong: false).ConfigureAwait(false);
        }

        var welcome = await LogInAsync().ConfigureAwait(false);
        state.SaveSession(serverKey, welcome.Name, welcome.Key);
        return options.Secret is null
            ? new(Names.Comparer)
            : await ReadReplaysAsync(untilPong: true).ConfigureAwait(false);
    }

    private async Task<string> ReadHelloAsync()
    {
        const int Spoken = ServerLine.ProtocolVersion;
        return await ReadAsync().ConfigureAwait(false) switch
        {
            ServerLine.Hello { Version: Spoken } hello => hello.ServerKey,
            ServerLine.Hello other => throw new FairdiceException(
                $"The server speaks protocol version {other.Version}, and this client speaks {Spoken}."
            ),
            _ => throw new FairdiceException($"{options.Server} does not speak Fairdice's text protocol."),
        };
    }

    private void CheckKey(string key)
    {
        string? expected = options.ServerKey ?? (state.Games.Count > 0 ? state.ServerKey : null);
        ServerFraudException.ThrowIf(
            expected is not null && !Hex.Same(expected, key),
            $"its key is {key}, not {expected}"
        );
        if (options.KnownServersFile is { } path)
        {
            new KnownServers(path).Check(options.Server, key, isPinned: options.ServerKey is not null);
        }
    }

    private async Task<ServerLine.Welcome> LogInAsync()
    {
        string name = options.Name ?? $"guest-{Random.Shared.Next(100_000_000, 999_999_999)}";
        var shown = new Request.Login(name, options.Secret is null ? null : "***");
        return await AskAsync(new Request.Login(name, options.Secret), shown).ConfigureAwait(false)
                as ServerLine.Welcome
            ?? throw new FairdiceException("The server did not answer `login` with `welcome`.");
    }

    private async Task<bool> TryRejoinAsync(string key)
    {
        try
        {
            await AskAsync(new Request.Rejoin(state.Name, key)).ConfigureAwait(false);
            return true;
        }
        catch (RefusedException refused) when (refused.Refusal.Code == ErrorCodes.BadKey)
        {
            return false;
        }
    }

    // After `login`, replays come only if a reserved name has tables, so a ping marks their end.
    private async Task<Dictionary<string, List<TableEvent>>> ReadReplaysAsync(bool untilPong)
    {
        if (untilPong)
        {
            wire.Send(new Request.Ping().ToString());
        }

        var replays = new Dictionary<string, List<TableEvent>>(Names.Comparer);
        var last = untilPong ? ServerLine.Plain.Pong : ServerLine.Plain.Rejoined;
        while (await ReadAsync().ConfigureAwait(false) is var line && line != last)
        {
            if (line is ServerLine.AtTable { Event: TableEvent.ReplayBegin } begin)
            {
                replays[begin.Game] = [];
            }
            else if (line is ServerLine.AtTable { Event: not TableEvent.ReplayEnd } replayed)
            {
                replays.GetValueOrDefault(replayed.Game)?.Add(replayed.Event);
            }
        }

        return replays;
    }

    private Task<ServerLine> AskAsync(Request request, Request? shownAs = null)
    {
        options.Transcript?.Sent((shownAs ?? request).ToString());
        wire.Send(request.ToString());
        return ReadAsync();
    }

    private async Task<ServerLine> ReadAsync()
    {
        var line = await wire.ReadAsync().ConfigureAwait(false)
            ?? throw new IOException("the connection closed during the handshake");
        options.Transcript?.Received(line.ToString());
        return line is ServerLine.Error error ? throw new RefusedException(error.Refusal) : line;
    }
}

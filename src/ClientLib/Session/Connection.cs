using Fairdice.ClientLib.Links;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Session;

/// <summary>
/// Keeps a session connected: dials, shakes hands, feeds the router, and starts over when the link dies.
/// </summary>
internal sealed class Connection : IAsyncDisposable
{
    private static readonly TimeSpan DialTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan SlowestRetry = TimeSpan.FromSeconds(2);

    private readonly ClientState _state;
    private readonly Router _router;
    private readonly Func<CancellationToken, Task<ILink>> _openLink;
    private readonly int _addresses;
    private readonly CancellationTokenSource _closed = new();
    private ClientOptions _options;
    private Task _running = Task.CompletedTask;

    public Connection(ClientOptions options, ClientState state, Router router)
    {
        var dialer = new Dialer(options.Server, options.TrustedCertificates);
        _options = options;
        _state = state;
        _router = router;
        _openLink = options.OpenLink ?? dialer.OpenAsync;
        _addresses = dialer.AddressCount;
    }

    /// <summary>
    /// Tries each address once: a first connection that fails is a mistake to report, not an outage to sit out.
    /// </summary>
    public async Task OpenAsync(CancellationToken cancellation)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                var wire = await ConnectAsync(cancellation).ConfigureAwait(false);
                _options = _options with { ServerKey = _state.ServerKey };
                _running = RunAsync(wire);
                return;
            }
            catch (RefusedException refused) when (IsPassing(refused) && attempt < _addresses)
            {
                // This node is draining or full, and the next may not be.
            }
            catch (Exception problem) when (Wire.IsLinkFailure(problem))
            {
                cancellation.ThrowIfCancellationRequested();
                if (attempt == _addresses)
                {
                    string cause =
                        problem is OperationCanceledException
                            ? "it did not answer in time"
                            : problem.GetBaseException().Message.TrimEnd('.');
                    throw new FairdiceException($"Cannot connect to {_options.Server}: {cause}.", problem);
                }
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closed.CancelAsync().ConfigureAwait(false);
        await _running.ConfigureAwait(false);
    }

    private static bool IsPassing(Exception problem) =>
        Wire.IsLinkFailure(problem)
        || problem is RefusedException { Refusal.Code: ErrorCodes.Unavailable or ErrorCodes.Limit };

    private async Task<Wire> ConnectAsync(CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(DialTimeout, _options.Time);
        using var dialing = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        var wire = new Wire(await _openLink(dialing.Token).ConfigureAwait(false), _options.Time)
        {
            OnNotice = _options.OnNotice,
        };
        try
        {
            using var abandon = cancellation.Register(wire.Dispose);
            _router.Connected(wire, await new Handshake(wire, _options, _state).RunAsync().ConfigureAwait(false));
            return wire;
        }
        catch
        {
            wire.Dispose();
            throw;
        }
    }

    private async Task RunAsync(Wire wire)
    {
        try
        {
            while (true)
            {
                await ReadAllAsync(wire).ConfigureAwait(false);
                _router.Lost();
                wire = await ReconnectAsync().ConfigureAwait(false);
            }
        }
        catch (Exception problem)
        {
            _router.Fail(_closed.IsCancellationRequested ? new FairdiceException("The client was closed.") : problem);
        }
    }

    private async Task ReadAllAsync(Wire wire)
    {
        using (wire)
        using (_closed.Token.Register(wire.Dispose))
        {
            while (await wire.ReadAsync().ConfigureAwait(false) is { } line)
            {
                if (line is ServerLine.Plain { Verb: "bye", Arguments: "replaced" })
                {
                    throw new FairdiceException("Another connection has taken over this session.");
                }

                // Whatever the server could not store is sent again after a rejoin.
                if (line is ServerLine.AtTable { Event: TableEvent.Refused { Refusal.Code: ErrorCodes.Unavailable } })
                {
                    await Task.Delay(FirstRetry, _options.Time, _closed.Token).ConfigureAwait(false);
                    return;
                }

                _router.Deliver(line);
            }
        }
    }

    private async Task<Wire> ReconnectAsync()
    {
        long lostAt = _options.Time.GetTimestamp();
        for (var pause = FirstRetry; ; pause = pause * 2 < SlowestRetry ? pause * 2 : SlowestRetry)
        {
            _closed.Token.ThrowIfCancellationRequested();
            try
            {
                return await ConnectAsync(_closed.Token).ConfigureAwait(false);
            }
            catch (Exception problem) when (IsPassing(problem))
            {
                if (_options.Time.GetElapsedTime(lostAt) >= _options.ReconnectFor)
                {
                    throw new FairdiceException(
                        $"The connection to {_options.Server} was lost, and did not come back in time.",
                        problem
                    );
                }
            }

            // Jitter keeps a restarted server's clients from all arriving at once.
            await Task.Delay(pause * (0.5 + Random.Shared.NextDouble()), _options.Time, _closed.Token)
                .ConfigureAwait(false);
        }
    }
}

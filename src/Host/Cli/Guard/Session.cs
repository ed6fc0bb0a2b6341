using Fairdice.ClientLib;
using Fairdice.ClientLib.Session;

namespace Fairdice.Host.Cli.Guard;

/// <summary>
/// One player's session on the real server, with its seats' secrets. It outlives the player's connection, and the
/// latest connection that asks for it gets it.
/// </summary>
internal sealed class Session(ClientState state)
{
    private Lease? _latest;

    public ClientState State => state;

    public string? Name => Login?.Name ?? state.Name;

    /// <summary>How the player last got in, secret and all.</summary>
    public ClientOptions? Login { get; set; }

    /// <summary>The KEY of the latest <c>welcome</c>.</summary>
    public string? Key { get; set; } = state.Key;

    public bool IsInUse => _latest is { IsEnded: false };

    /// <summary>Sends the present holder away, and waits until it has let go.</summary>
    /// <param name="replaced">Is called when a later connection asks.</param>
    public async Task<IDisposable> TakeAsync(Action replaced)
    {
        var lease = new Lease(replaced);
        if (Interlocked.Exchange(ref _latest, lease) is { } earlier)
        {
            await earlier.RevokeAsync();
        }

        return lease;
    }

    private sealed class Lease(Action replaced) : IDisposable
    {
        private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool IsEnded => _ended.Task.IsCompleted;

        public Task RevokeAsync()
        {
            if (!IsEnded)
            {
                replaced();
            }

            return _ended.Task;
        }

        public void Dispose() => _ended.TrySetResult();
    }
}

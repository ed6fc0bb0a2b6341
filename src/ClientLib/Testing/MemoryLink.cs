using System.Threading.Channels;
using Fairdice.ClientLib.Links;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Testing;

/// <summary>A link whose other end is a method call.</summary>
internal sealed class MemoryLink(Action<MemoryLink, string> receive) : ILink
{
    private readonly Channel<string> _toClient = Channel.CreateUnbounded<string>();
    private readonly Lock _lock = new();
    private TaskCompletionSource? _delivering;

    /// <summary>Whether the client's lines skip its queue.</summary>
    public bool IsDirect { get; init; }

    /// <summary>Completes when the client has dealt with each line so far, and asks for the next.</summary>
    public Task Delivered
    {
        get
        {
            lock (_lock)
            {
                return _delivering?.Task ?? Task.CompletedTask;
            }
        }
    }

    public string Name { get; set; } = "";

    public void Send(params IEnumerable<ServerLine> lines)
    {
        lock (_lock)
        {
            foreach (var line in lines)
            {
                if (_toClient.Writer.TryWrite(line.ToString()))
                {
                    _delivering ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
                }
            }
        }
    }

    public void Send(string game, IEnumerable<TableEvent> lines) =>
        Send(lines.Select(line => new ServerLine.AtTable(game, line)));

    public async ValueTask<string?> ReadAsync(CancellationToken cancellation)
    {
        lock (_lock)
        {
            if (!_toClient.Reader.TryPeek(out _))
            {
                EndDelivery();
            }
        }

        await _toClient.Reader.WaitToReadAsync(cancellation).ConfigureAwait(false);
        return _toClient.Reader.TryRead(out string? line) ? line : null;
    }

    public bool TryHandOver(string line)
    {
        if (IsDirect)
        {
            receive(this, line);
        }

        return IsDirect;
    }

    public ValueTask WriteAsync(IReadOnlyList<string> lines, CancellationToken cancellation)
    {
        foreach (string line in lines)
        {
            receive(this, line);
        }

        return ValueTask.CompletedTask;
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _toClient.Writer.TryComplete();
            EndDelivery();
        }
    }

    private void EndDelivery()
    {
        _delivering?.SetResult();
        _delivering = null;
    }
}

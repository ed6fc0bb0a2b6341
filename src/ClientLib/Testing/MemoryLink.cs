using System.Threading.Channels;
using Fairdice.ClientLib.Links;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Testing;

/// <summary>A link whose other end is a method call.</summary>
internal sealed class MemoryLink(Action<MemoryLink, string> receive) : ILink
{
    private readonly Channel<string> _toClient = Channel.CreateUnbounded<string>();

    public string Name { get; set; } = "";

    public void Send(params IEnumerable<ServerLine> lines)
    {
        foreach (var line in lines)
        {
            _toClient.Writer.TryWrite(line.ToString());
        }
    }

    public void Send(string game, IEnumerable<TableEvent> lines) =>
        Send(lines.Select(line => new ServerLine.AtTable(game, line)));

    public async ValueTask<string?> ReadAsync(CancellationToken cancellation) =>
        await _toClient.Reader.WaitToReadAsync(cancellation).ConfigureAwait(false)
        && _toClient.Reader.TryRead(out string? line)
            ? line
            : null;

    public ValueTask WriteAsync(IReadOnlyList<string> lines, CancellationToken cancellation)
    {
        foreach (string line in lines)
        {
            receive(this, line);
        }

        return ValueTask.CompletedTask;
    }

    public void Dispose() => _toClient.Writer.TryComplete();
}

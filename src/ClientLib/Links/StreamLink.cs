using System.Buffers;
using System.Text;
using Fairdice.Protocol.Framing;

namespace Fairdice.ClientLib.Links;

/// <summary>Lines over TCP, TLS or a WebSocket's stream.</summary>
internal sealed class StreamLink(Stream stream) : ILink
{
    // A relay room's envelope is the longest line that a server sends.
    private const int MaxLineBytes = 512 * 1024;

    private readonly LineFramer _framer = new(_ => MaxLineBytes);
    private readonly byte[] _buffer = new byte[16 * 1024];
    private ReadOnlySequence<byte> _unread;

    public async ValueTask<string?> ReadAsync(CancellationToken cancellation)
    {
        while (true)
        {
            if (_framer.TryRead(ref _unread, out var line))
            {
                return line.Ok
                    ? line.Value
                    : throw new IOException($"the server's line is unreadable: {line.Refusal.Text}");
            }

            int count = await stream.ReadAsync(_buffer, cancellation).ConfigureAwait(false);
            if (count == 0)
            {
                return null;
            }

            _unread = new ReadOnlySequence<byte>(_buffer, 0, count);
        }
    }

    public ValueTask WriteAsync(IReadOnlyList<string> lines, CancellationToken cancellation) =>
        stream.WriteAsync(Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"), cancellation);

    public void Dispose() => stream.Dispose();
}

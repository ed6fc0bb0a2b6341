using System.Text;
using System.Threading.Channels;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Guard;

/// <summary>
/// The lines for one of the guard's clients. Writing never waits, so a slow reader holds up no reveal.
/// </summary>
/// <param name="stream">The client's socket.</param>
/// <param name="cut">Is called when the client has gone, or leaves too much unread.</param>
internal sealed class LineWriter(Stream stream, Action cut)
{
    private const int MostUnreadBytes = 64 << 20;

    private readonly Channel<byte[]> _queue = Channel.CreateUnbounded<byte[]>(new() { SingleReader = true });
    private long _unreadBytes;

    // The text is the server's, which could otherwise end the line and begin one of its own.
    public void Write(ServerLine line) => Write(Encoding.UTF8.GetBytes($"{WireText.Clean(line.ToString())}\r\n"));

    public void Write(string game, TableEvent line) => Write(new ServerLine.AtTable(game, line));

    public void Refuse(string? game, Refusal refusal) =>
        Write(
            game is null ? new ServerLine.Error(refusal) : new ServerLine.AtTable(game, new TableEvent.Refused(refusal))
        );

    public void Comment(params IEnumerable<string> lines)
    {
        foreach (char[] piece in lines.SelectMany(line => line.Chunk(WireText.MaxLineBytes / 4).DefaultIfEmpty([])))
        {
            Write(new ServerLine.Comment(new string(piece)));
        }
    }

    public void Write(byte[] bytes)
    {
        if (Interlocked.Add(ref _unreadBytes, bytes.Length) <= MostUnreadBytes)
        {
            _queue.Writer.TryWrite(bytes);
        }
        else if (_queue.Writer.TryComplete())
        {
            cut();
        }
    }

    public void Close() => _queue.Writer.TryComplete();

    /// <summary>Sends until <see cref="Close"/>, or until the socket fails.</summary>
    public async Task RunAsync()
    {
        try
        {
            await foreach (byte[] bytes in _queue.Reader.ReadAllAsync())
            {
                await stream.WriteAsync(bytes);
                Interlocked.Add(ref _unreadBytes, -bytes.Length);
            }
        }
        catch (Exception problem) when (problem is IOException or ObjectDisposedException)
        {
            Close();
            cut();
        }
    }
}

using System.Collections.Concurrent;
using System.Threading.Channels;
using Fairdice.Host.Output;

namespace Fairdice.Host.Doors.Telnet.Visiting;

/// <summary>
/// Holds what the tables send until the connection's own turn. Narrating and drawing are too slow for the one thread
/// that serves every client.
/// </summary>
/// <param name="close">Ends the connection.</param>
internal sealed class Mailbox(Action<CloseReason> close) : IClient
{
    // Several draws at a table of a thousand. The connection never waits for its reader, so it is rarely behind at all.
    private const int MostWaiting = 20_000;
    private const int MostReadQuickly = 200;

    private readonly ConcurrentQueue<TableOutput> _waiting = new();
    private readonly ConcurrentQueue<string> _notices = new();
    private readonly Channel<bool> _bell = Channel.CreateBounded<bool>(1);

    public bool IsEmpty => _waiting.IsEmpty && _notices.IsEmpty;

    /// <summary>Whether it will take long to read.</summary>
    public bool IsHeavy => _waiting.Count > MostReadQuickly;

    public void Receive(TableOutput output)
    {
        if (_waiting.Count < MostWaiting)
        {
            _waiting.Enqueue(output);
        }
        else
        {
            close(CloseReason.Faulted);
        }
    }

    public void Flush() => _bell.Writer.TryWrite(true);

    public void Close(CloseReason reason) => close(reason);

    public bool Announce(string text)
    {
        _notices.Enqueue(text);
        Flush();
        return true;
    }

    public string? TakeNotice() => _notices.TryDequeue(out string? notice) ? notice : null;

    public TableOutput? Take() => _waiting.TryDequeue(out var output) ? output : null;

    /// <summary>Yields after each <see cref="Flush"/>, until <see cref="Shut"/>.</summary>
    public IAsyncEnumerable<bool> Arrivals() => _bell.Reader.ReadAllAsync();

    public void Shut() => _bell.Writer.TryComplete();
}

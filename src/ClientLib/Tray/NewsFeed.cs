using System.Threading.Channels;

namespace Fairdice.ClientLib.Tray;

/// <summary>
/// A tray's events, for one reader. A bot may sit for a year and read none, so only the latest wait for a first reader.
/// </summary>
internal sealed class NewsFeed
{
    public const int MostUnread = 10_000;

    private readonly Channel<TrayEvent> _events = Channel.CreateUnbounded<TrayEvent>();
    private volatile bool _hasReader;

    public IAsyncEnumerable<TrayEvent> Events
    {
        get
        {
            _hasReader = true;
            return _events.Reader.ReadAllAsync();
        }
    }

    public void Add(TrayEvent news)
    {
        _events.Writer.TryWrite(news);
        if (!_hasReader && _events.Reader.Count > MostUnread)
        {
            _events.Reader.TryRead(out _);
        }
    }

    /// <summary>The next event, if there is one now.</summary>
    public TrayEvent? TryTake() => _events.Reader.TryRead(out var news) ? news : null;

    public void Close(Exception? failure) => _events.Writer.TryComplete(failure);
}

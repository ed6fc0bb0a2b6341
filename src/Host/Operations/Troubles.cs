using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Operations;

/// <summary>A kind of trouble that is the server's own.</summary>
/// <param name="Summary">For <c>/healthz</c>, which anyone may read.</param>
/// <param name="StopsPlay">False if this server can still serve, so that a load balancer should keep it.</param>
internal sealed record Trouble(string Summary, bool StopsPlay = true)
{
    public static Trouble StoreFails { get; } = new("the store is failing");

    public static Trouble CommitsAreLate { get; } = new("commits are late");

    public static Trouble NodeIsOut { get; } = new("another node is out of order", StopsPlay: false);

    public static Trouble NodeIsStopping { get; } = new("this node is stopping", StopsPlay: false);
}

/// <summary>
/// What is wrong with the server just now. While anything is, no deadline passes, and the log and <c>/healthz</c> say
/// so. A table starts its waits afresh once it sees that a trouble has ended since its last entry.
/// </summary>
internal sealed class Troubles(TimeProvider time, ILogger<Troubles> log)
{
    // A trouble's cause can change, and one that keeps changing must not flood the log.
    private const int MostCausesLogged = 8;

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    private readonly Lock _lock = new();
    private readonly HashSet<(Trouble Trouble, string Cause)> _logged = [];
    private volatile Trouble[] _current = [];
    private long _lastEndedTicks;
    private long _lastBeatTicks;

    /// <summary>The last trouble is over, so deadlines that came meanwhile can be looked at again.</summary>
    public event Action? Ended;

    public IReadOnlyList<Trouble> Current => _current;

    public bool StopPlay => Array.Exists(_current, trouble => trouble.StopsPlay);

    // After a pause, a table's timer may run before the next beat does.
    public bool RestsDeadlines => _current.Length > 0 || SinceLastBeat > LongestPause;

    /// <summary>By the tables' clock. Long ago, if there has been no trouble.</summary>
    public DateTimeOffset LastEnded => new(Volatile.Read(ref _lastEndedTicks), TimeSpan.Zero);

    private long NowTicks => time.GetUtcNow().UtcTicks;

    private TimeSpan SinceLastBeat =>
        Volatile.Read(ref _lastBeatTicks) is > 0 and var beat ? TimeSpan.FromTicks(NowTicks - beat) : TimeSpan.Zero;

    /// <param name="trouble">It may have begun already.</param>
    /// <param name="cause">For the log alone.</param>
    public void Begin(Trouble trouble, string cause)
    {
        lock (_lock)
        {
            if (!_current.Contains(trouble))
            {
                _current = [.. _current, trouble];
            }

            if (_logged.Count == MostCausesLogged || !_logged.Add((trouble, cause)))
            {
                return;
            }
        }

        log.TroubleBegan(trouble.StopsPlay ? LogLevel.Error : LogLevel.Warning, trouble.Summary, cause);
    }

    public void End(Trouble trouble)
    {
        lock (_lock)
        {
            if (!_current.Contains(trouble))
            {
                return;
            }

            NoteEnd();
            _current = Array.FindAll(_current, other => other != trouble);
            _logged.RemoveWhere(entry => entry.Trouble == trouble);
        }

        log.TroubleEnded(trouble.Summary);
        AnnounceIfOver();
    }

    /// <summary>Players could not play for a while, and now they can.</summary>
    public void Passed()
    {
        NoteEnd();
        AnnounceIfOver();
    }

    /// <summary>Called several times a second. A gap means that the process or its machine was stopped.</summary>
    public void Beat()
    {
        var gap = SinceLastBeat;
        bool wasPaused = gap > LongestPause;
        if (wasPaused)
        {
            NoteEnd();
        }

        Volatile.Write(ref _lastBeatTicks, NowTicks);
        if (wasPaused)
        {
            log.WasPaused(gap.TotalSeconds);
            AnnounceIfOver();
        }
    }

    private void NoteEnd() => Volatile.Write(ref _lastEndedTicks, NowTicks);

    private void AnnounceIfOver()
    {
        if (_current.Length == 0)
        {
            Ended?.Invoke();
        }
    }
}

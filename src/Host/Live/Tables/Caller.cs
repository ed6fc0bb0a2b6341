using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Live.Tables;

/// <summary>One connection's standing with the tables. A door makes one for each connection.</summary>
internal sealed class Caller(IClient client, System.Net.IPAddress? address)
{
    private volatile bool _isGone;
    private HashSet<LiveTable>? _heard;
    private Account? _account;

    public IClient Client => client;

    public System.Net.IPAddress? Address => address;

    /// <summary>Set by a login or a rejoin.</summary>
    public StoredSession? Session { get; set; }

    /// <summary>Gives the key of a new session from its name, for a door that must be able to make it again.</summary>
    public Func<string, byte[]>? KeyFor { get; set; }

    /// <summary>Empty until there is a session.</summary>
    public string Name => Session?.Name ?? "";

    /// <summary>
    /// Whether leaving frees the name at once. Whoever takes it next gets the replays of its tables too.
    /// </summary>
    public bool GivesUpName { get; set; }

    /// <summary>Once the connection has ended or been replaced, nothing from it counts.</summary>
    public bool IsGone
    {
        get => _isGone;
        set => _isGone = value;
    }

    /// <summary>The session is at no more open tables than this. Null until they have been counted.</summary>
    public long? TablesAtMost { get; set; }

    /// <summary>The tables that the connection has asked to watch, some of which may have closed.</summary>
    public HashSet<LiveTable> Watched => field ??= [];

    private HashSet<LiveTable> Heard => LazyInitializer.EnsureInitialized(ref _heard);

    public Share ShareOf(ServerBudget budget) =>
        Session is { } session
            ? budget.ShareOf(session.Name, address)
            : budget.ShareOf(LazyInitializer.EnsureInitialized(ref _account), address);

    public void Hear(LiveTable table)
    {
        lock (Heard)
        {
            Heard.Add(table);
        }
    }

    public void StopHearing(LiveTable table)
    {
        lock (Heard)
        {
            Heard.Remove(table);
        }
    }

    /// <summary>The tables whose lines the connection gets.</summary>
    public List<LiveTable> TablesHeard()
    {
        lock (Heard)
        {
            return [.. Heard];
        }
    }
}

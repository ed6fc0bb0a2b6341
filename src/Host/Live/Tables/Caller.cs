using Fairdice.Host.Output;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Live.Tables;

/// <summary>One connection's standing with the tables. A door makes one for each connection.</summary>
internal sealed class Caller(IClient client, System.Net.IPAddress? address)
{
    private volatile bool _isGone;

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
}

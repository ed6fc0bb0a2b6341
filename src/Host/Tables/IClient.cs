using System.Text;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Tables;

internal enum CloseReason
{
    /// <summary>A newer connection owns the session.</summary>
    Replaced,
    Stopping,
    Faulted,
}

/// <summary>A door's connection, as tables and sessions see it. One thread serves every client in turn, so no method may block.</summary>
internal interface IClient
{
    /// <summary>Takes a table's output, in order, and only once its cause is on disk.</summary>
    void Receive(TableOutput output);

    /// <summary>Ends a run of <see cref="Receive"/> calls.</summary>
    void Flush();

    void Close(CloseReason reason);
}

/// <summary>One connection's standing with the tables. A door makes one for each connection.</summary>
internal sealed class Caller(IClient client, System.Net.IPAddress? address)
{
    private volatile bool _isGone;

    public IClient Client => client;

    public System.Net.IPAddress? Address => address;

    /// <summary>Set by a login or a rejoin.</summary>
    public StoredSession? Session { get; set; }

    /// <summary>Empty until there is a session.</summary>
    public string Name => Session?.Name ?? "";

    /// <summary>Once the connection has ended or been replaced, nothing from it counts.</summary>
    public bool IsGone
    {
        get => _isGone;
        set => _isGone = value;
    }
}

internal readonly record struct Delivery(IClient Client, TableOutput Output);

/// <summary>What a table sends to a connection.</summary>
internal abstract record TableOutput(string Game)
{
    /// <summary>How far into which table's history this brings its reader. Errors and answers have none.</summary>
    public (long Table, int Lines)? Reach { get; init; }

    /// <summary>One live line, or an error. All of its readers share it, so it is encoded once.</summary>
    internal sealed record Line(string Game, TableEvent Event) : TableOutput(Game)
    {
        public byte[] Wire => field ??= Encoding.UTF8.GetBytes($"G {Game} | P {Event}\r\n");
    }

    /// <summary>Lines that may be too many to queue at once. The connection sends them as fast as its reader takes them.</summary>
    internal sealed record Backlog(string Game, BacklogKind Kind, IEnumerable<TableEvent> Events) : TableOutput(Game);
}

internal enum BacklogKind
{
    /// <summary>The answer to a request.</summary>
    Answer,

    /// <summary>All that a seat was sent, for a rejoin.</summary>
    Replay,

    /// <summary>The same, for a seat taken with <see cref="JoinMode.Person"/>.</summary>
    PersonReplay,

    /// <summary>The public lines so far, for a new spectator.</summary>
    Watch,
}

using System.Net;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Live.Relay;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Orleans;
using Orleans.Concurrency;
using Orleans.Runtime;
using Orleans.Services;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The tables that have had one name. Its key is that name in lower case. Every call is safe to repeat.
/// </summary>
internal interface IGameGrain : IGrainWithStringKey
{
    /// <summary>
    /// Completes when the caller's node has the answer, and gives the node on which the tables are. A ticket that the
    /// journal already holds is not applied again.
    /// </summary>
    Task<SiloAddress> SubmitAsync(Listener caller, long ticket, string command);

    Task<RefusalData?> CreateAsync(
        Listener? maker,
        string ticket,
        string game,
        string rules,
        string options,
        bool fillWithBots
    );

    Task<RefusalData?> WatchAsync(Listener caller);

    /// <summary>Gives the number of tables replayed.</summary>
    Task<int> RejoinAsync(Listener caller);

    Task<RefusalData?> EndAsync();

    Task LeaveAsync(ConnectionId connection);

    /// <summary>Brings the tables to life if their node has died, and drops listeners whose node has.</summary>
    Task WakeAsync();
}

/// <summary>One name's session. Its key is the name in lower case.</summary>
internal interface ISessionGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts a session under a new key: for a free name, or for a reserved one whose secret has been proved.
    /// </summary>
    Task<SessionData?> BeginAsync(ConnectionId connection, SessionData wanted, bool isProved);

    Task<SessionData?> RejoinAsync(ConnectionId connection, string keyHash);

    Task LeaveAsync(ConnectionId connection, bool givesUpName);
}

internal interface ILobbyGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// <c>table</c> lines: by name after <paramref name="after"/>, or else only those that take players, oldest first.
    /// </summary>
    Task<string[]> ListAsync(string? rules, string? after, int most, bool onlyOpen);
}

/// <summary>One relay room. Its key is the room's name.</summary>
internal interface IRoomGrain : IGrainWithStringKey
{
    Task<Admission> JoinAsync(ConnectionId connection, string id, bool isNumbered, long? lastNum);

    /// <summary>False if the room does not know this member, because it died with its node.</summary>
    Task<bool> SendAsync(ConnectionId connection, byte[] message);

    Task LeaveAsync(ConnectionId connection);

    [OneWay]
    Task DropDeadAsync();
}

/// <summary>One node, as the grains reach it.</summary>
internal interface INodeService : IGrainService
{
    /// <summary>
    /// A sender has one batch under way at a time, and sends it again under the same number until it is taken.
    /// </summary>
    Task DeliverAsync(SiloAddress sender, long batch, Mail[] mail);

    /// <summary>This node's connections that listen to a game, for a grain that has just come to life.</summary>
    Task<Listener[]> ListenersAsync(string game);

    Task<NodeHealth> HealthAsync();

    /// <summary>Carries out an order of the operator's, and gives a <see cref="NodeReply"/> as JSON.</summary>
    Task<string> ObeyAsync(OrderKind kind, string argument);
}

internal enum NodeHealth
{
    Well,

    /// <summary>A trouble of its own keeps its players from playing.</summary>
    Troubled,
    Stopping,

    /// <summary>Players are waiting for their replays.</summary>
    Replaying,
    Unreachable,
    Silent,
}

[GenerateSerializer, Immutable]
internal sealed record ConnectionId(SiloAddress Node, long Number);

[GenerateSerializer, Immutable]
internal sealed record RefusalData(string Code, string Text)
{
    public static RefusalData? From(Refusal? refusal) => refusal is null ? null : new(refusal.Code, refusal.Text);

    public Refusal ToRefusal() => new(Code, Text);
}

/// <summary>
/// A session. Its epoch rises with each connection that takes it over, so every table can tell the newest.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record SessionData(string Name, string KeyHash, string? SecretHash, DateTimeOffset Since, long Epoch)
{
    public StoredSession ToStored() => new(Name, KeyHash, SecretHash, Since);
}

/// <summary>
/// A connection at one game, with how far it has heard, so that any activation can carry on from there.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record Listener(
    ConnectionId Connection,
    IPAddress? Address,
    SessionData? Session,
    long? Table,
    int Lines,
    bool IsWatching,
    bool FollowsPresence
);

/// <summary>Something for a connection, or from one.</summary>
[GenerateSerializer, Immutable]
internal abstract record Mail(long Connection);

[GenerateSerializer, Immutable]
internal sealed record LineMail(long Connection, string Game, string Line, long? Table, int Lines) : Mail(Connection);

/// <summary>A line that stays on its node, and so need not be written and read again.</summary>
internal sealed record LocalLineMail(long Connection, TableOutput.Line Line) : Mail(Connection);

/// <summary>A command that goes by <see cref="Express"/>.</summary>
[GenerateSerializer, Immutable]
internal sealed record CommandMail(long Connection, long Ticket, string Line) : Mail(Connection);

[GenerateSerializer, Immutable]
internal sealed record OutcomeMail(long Connection, long Ticket, bool IsDone) : Mail(Connection);

/// <summary>A long backlog comes in several parts.</summary>
[GenerateSerializer, Immutable]
internal sealed record BacklogMail(
    long Connection,
    string Game,
    BacklogKind Kind,
    string[] Events,
    bool IsFirst,
    bool IsLast,
    long? Table,
    int Lines
) : Mail(Connection);

[GenerateSerializer, Immutable]
internal sealed record ReplacedMail(long Connection) : Mail(Connection);

[GenerateSerializer, Immutable]
internal sealed record RoomMail(long Connection, RoomNews News, EnvelopeData[] Envelopes) : Mail(Connection);

internal enum RoomNews
{
    /// <summary>One envelope, as it happens.</summary>
    Live,

    /// <summary>What a resuming member missed.</summary>
    CatchUp,

    /// <summary>A newer connection has taken the member's place.</summary>
    Replaced,

    /// <summary>The room's grain has ended, and the member must enter again.</summary>
    Ended,
}

[GenerateSerializer, Immutable]
internal sealed record EnvelopeData(
    int Intent,
    string[] From,
    string[] To,
    long Num,
    long TimeMilliseconds,
    byte[]? Body,
    bool IsReceipt
);

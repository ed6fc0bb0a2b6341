using System.Net;
using Fairdice.Host.Doors.Transport.WebSockets;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>One request: where it came from, and the replies that it has earned.</summary>
/// <param name="address">Its sender's.</param>
/// <param name="socket">Null over HTTP.</param>
/// <param name="checkPassword">Judges the password of the HTTP request itself.</param>
internal sealed class Exchange(IPAddress? address, WebSocketLink? socket, Lazy<Refusal?> checkPassword)
{
    public IPAddress? Address => address;

    public WebSocketLink? Socket => socket;

    public Refusal? HttpPasswordRefusal => checkPassword.Value;

    public List<byte[]> Replies { get; } = [];

    /// <summary>The clients that it spoke for, or made.</summary>
    public HashSet<BayeuxClient> Clients { get; } = [];

    public HeldConnect? Connect { get; set; }

    public bool LackedPassword { get; set; }
}

/// <summary>The reply to a <c>/meta/connect</c>, to be sent when <paramref name="Due"/> completes.</summary>
internal sealed record HeldConnect(byte[] Reply, Mailbox Mailbox, Task<bool> Due);

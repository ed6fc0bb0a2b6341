using System.Security.Cryptography.X509Certificates;
using Fairdice.ClientLib.Links;
using Fairdice.ClientLib.Session;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;

namespace Fairdice.ClientLib;

/// <summary>How to reach a server, and as whom.</summary>
public sealed record ClientOptions
{
    /// <summary>
    /// <c>host:port</c>, <c>tls://host:port</c>, <c>ws://host:port/ws</c> or <c>wss://...</c>.
    /// For a cluster, give several with commas between them; they are tried in turn.
    /// </summary>
    public string Server { get; init; } = "127.0.0.1:22200";

    /// <summary>The name to play under. Without one, the client is a guest.</summary>
    public string? Name { get; init; }

    /// <summary>Reserves <see cref="Name"/> for good, or proves that it is yours.</summary>
    public string? Secret { get; init; }

    /// <summary>The server's password, if it has one.</summary>
    public string? Password { get; init; }

    /// <summary>The public key that the server must have, in hex.</summary>
    public string? ServerKey { get; init; }

    /// <summary>
    /// A file that remembers each server's key from the first connection, and refuses a server whose key has changed.
    /// <see cref="ServerKey"/> overrides it.
    /// </summary>
    public string? KnownServersFile { get; init; }

    /// <summary>Where to save what the client saw at a table, if it catches the server lying there.</summary>
    public string? EvidenceFolder { get; init; }

    /// <summary>A certificate to trust for TLS in place of the system's, such as a server's self-signed one.</summary>
    public X509Certificate2? TrustedCertificate
    {
        get => TrustedCertificates?[0];
        init => TrustedCertificates = value is null ? null : [value];
    }

    /// <summary>Hears what the operator says to everyone.</summary>
    internal Action<string>? OnNotice { get; init; }

    /// <summary>All that a PEM file held.</summary>
    internal X509Certificate2Collection? TrustedCertificates { get; init; }

    /// <summary>
    /// A file that holds the session and each seat's secret, so that the program can resume after its own restart.
    /// </summary>
    public string? StateFile { get; init; }

    /// <summary>How long to go on trying after the connection is lost.</summary>
    public TimeSpan ReconnectFor { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>Records the lines sent and received.</summary>
    public Transcript? Transcript { get; init; }

    /// <summary>
    /// For snapshot tests: derives this client's secrets from a number. Such a client joins only tables marked
    /// <c>insecure=yes</c>.
    /// </summary>
    public int? InsecureSeed { get; init; }

    /// <summary>The clock for pings and retries.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>
    /// Games of your own. A client sits only at tables whose rules it has, so that it can check them.
    /// </summary>
    public IReadOnlyList<Game> Games { get; init; } = [];

    /// <summary>In place of <see cref="Games"/>, for a caller that has loaded and supervises them.</summary>
    internal KnownGames? LoadedGames { get; init; }

    /// <summary>Stands in for the network.</summary>
    internal Func<CancellationToken, Task<ILink>>? OpenLink { get; init; }

    /// <summary>Orders the steps of all clients of one in-memory server.</summary>
    internal Lockstep? Lockstep { get; init; }

    /// <summary>
    /// Stands in for <see cref="StateFile"/>: the state of an earlier client, which has been disposed.
    /// </summary>
    internal ClientState? State { get; init; }

    /// <summary>Names the server and the player, and never a secret.</summary>
    public override string ToString() => $"{Name ?? "a guest"} at {Server}";
}

using System.Security.Cryptography.X509Certificates;

namespace Fairdice.ClientLib.Binary;

/// <summary>How to reach a binary door.</summary>
public sealed record BinaryOptions
{
    /// <summary>
    /// <c>host:port</c> or <c>tls://host:port</c> of the <c>binary</c> or the <c>binary-legacy</c> door.
    /// </summary>
    public string Server { get; init; } = "127.0.0.1:22202";

    /// <summary>The server's password, if it has one.</summary>
    public string? Password { get; init; }

    /// <summary>A certificate to trust for TLS in place of the system's.</summary>
    public X509Certificate2? TrustedCertificate { get; init; }

    /// <summary>
    /// How long the server may take over a handshake. A host's answer to the request for a seat is not counted.
    /// </summary>
    public TimeSpan HandshakeTime { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>How long a rejoin goes on trying a server that cannot be reached, as while it restarts.</summary>
    public TimeSpan ReconnectFor { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>The clock for those waits.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Names the server, and never the password.</summary>
    public override string ToString() => Server;
}

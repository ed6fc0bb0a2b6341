using System.Net.Security;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography.X509Certificates;

namespace Fairdice.ClientLib.Links;

/// <summary>Opens links to a server's addresses, the next one each time.</summary>
internal sealed class Dialer
{
    private const int DefaultPort = 22200;

    private readonly Uri[] _addresses;
    private readonly X509Certificate2Collection? _trusted;
    private int _attempts;

    public Dialer(string servers, X509Certificate2Collection? trusted)
    {
        _addresses = [.. ParseAll(servers)];
        _trusted = trusted;
    }

    public int AddressCount => _addresses.Length;

    /// <summary>Each address as <c>HOST:PORT</c>, however it was written.</summary>
    public static IEnumerable<string> Canonical(string servers) =>
        ParseAll(servers).Select(address => $"{address.Host}:{PortOf(address)}");

    public static SslClientAuthenticationOptions TlsOptions(string host, X509Certificate2Collection? trusted) =>
        new() { TargetHost = host, CertificateChainPolicy = trusted is null ? null : PolicyTrusting(trusted) };

    public static async Task<Stream> OpenStreamAsync(
        string host,
        int port,
        bool useTls,
        X509Certificate2Collection? trusted,
        CancellationToken cancellation
    )
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(host, port, cancellation).ConfigureAwait(false);
            var stream = new NetworkStream(socket, ownsSocket: true);
            if (!useTls)
            {
                return stream;
            }

            var tls = new SslStream(stream);
            await tls.AuthenticateAsClientAsync(TlsOptions(host, trusted), cancellation).ConfigureAwait(false);
            return tls;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public async Task<ILink> OpenAsync(CancellationToken cancellation)
    {
        var address = _addresses[_attempts++ % _addresses.Length];
        var opening = address.Scheme is "ws" or "wss"
            ? OpenWebSocketAsync(address, cancellation)
            : OpenStreamAsync(address.IdnHost, PortOf(address), address.Scheme == "tls", _trusted, cancellation);
        return new StreamLink(await opening.ConfigureAwait(false));
    }

    private static X509ChainPolicy PolicyTrusting(X509Certificate2Collection roots)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.AddRange(roots);
        return policy;
    }

    private static int PortOf(Uri address) => address.Port < 0 ? DefaultPort : address.Port;

    private static IEnumerable<Uri> ParseAll(string servers) =>
        servers.Split(',', StringSplitOptions.TrimEntries).Select(Parse);

    private static Uri Parse(string address)
    {
        string whole = address.Contains("://", StringComparison.Ordinal) ? address : $"tcp://{address}";
        Uri.TryCreate(whole, UriKind.Absolute, out var uri);
        return uri is { Scheme: "tcp" or "tls" or "ws" or "wss", Host.Length: > 0 }
            ? uri
            : throw new FairdiceException(
                $"'{address}' is not a server's address; write HOST:PORT, tls://HOST:PORT or ws://HOST:PORT/ws."
            );
    }

    private async Task<Stream> OpenWebSocketAsync(Uri address, CancellationToken cancellation)
    {
        var socket = new ClientWebSocket();
        try
        {
            using var http = new HttpMessageInvoker(
                new SocketsHttpHandler { SslOptions = TlsOptions(address.IdnHost, _trusted) }
            );
            await socket
                .ConnectAsync(address.AbsolutePath == "/" ? new Uri(address, "/ws") : address, http, cancellation)
                .ConfigureAwait(false);
            return WebSocketStream.Create(socket, WebSocketMessageType.Text, closeTimeout: TimeSpan.Zero);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}

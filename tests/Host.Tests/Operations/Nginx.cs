using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Fairdice.Host.Tests.WebSockets;

namespace Fairdice.Host.Tests.Operations;

/// <summary>The real nginx on loopback, running examples/nginx.conf with only its ports and files changed.</summary>
internal sealed class Nginx : IDisposable
{
    private const string Certificates = "/etc/letsencrypt/live/dice.example.org";

    private readonly TemporaryFolder _folder = new();
    private readonly TestCertificate _certificate = new();
    private readonly Process _process;

    private Nginx(string program, IPEndPoint upstream)
    {
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            Address = (IPEndPoint)free.LocalEndpoint;
        }

        string example = File.ReadAllText(Repository.PathOf("examples/nginx.conf"))
            .Replace("listen 443", $"listen {Address}", StringComparison.Ordinal)
            .Replace("127.0.0.1:22201", $"{upstream}", StringComparison.Ordinal)
            .Replace($"{Certificates}/fullchain.pem", _certificate.Path, StringComparison.Ordinal)
            .Replace($"{Certificates}/privkey.pem", _certificate.KeyPath, StringComparison.Ordinal)
            .Replace("/var/log/nginx/fairdice.log", _folder["access.log"], StringComparison.Ordinal);
        string[] spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        File.WriteAllText(
            _folder["nginx.conf"],
            $$"""
            daemon off;
            master_process off;
            pid {{_folder["pid"]}};
            events {}
            http {
                access_log off;
                {{string.Concat(spools.Select(spool => $"{spool}_temp_path {_folder[spool]};"))}}
                {{example}}
            }
            """
        );
        _process = Process.Start(program, ["-e", "stderr", "-c", _folder["nginx.conf"]]);
    }

    public IPEndPoint Address { get; }

    public string CertificatePath => _certificate.Path;

    public string AccessLog => File.ReadAllText(_folder["access.log"]);

    /// <summary>Skips the test on a machine without nginx.</summary>
    public static async Task<Nginx> StartAsync(TestServer server)
    {
        var nginx = new Nginx(OutsideProgram.Require("nginx"), server.AddressOf("http"));

        // It writes its pid once it listens.
        await Eventually.HoldsAsync(
            () => File.Exists(nginx._folder["pid"]) || nginx._process.HasExited,
            () => Task.Delay(10)
        );
        Assert.False(nginx._process.HasExited, "nginx did not take the example; its reason is on standard error.");
        return nginx;
    }

    /// <summary>A client at 127.0.0.HOST.</summary>
    public HttpClient ClientAt(byte host)
    {
        var handler = new SocketsHttpHandler
        {
            SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => shown?.Subject == "CN=first" },
            ConnectCallback = async (_, cancellation) =>
            {
                var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                socket.Bind(new IPEndPoint(new IPAddress([127, 0, 0, host]), 0));
                await socket.ConnectAsync(Address, cancellation);
                return new NetworkStream(socket, ownsSocket: true);
            },
        };
        return new HttpClient(handler) { BaseAddress = new Uri($"https://{Address}") };
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _certificate.Dispose();
        _folder.Dispose();
    }
}

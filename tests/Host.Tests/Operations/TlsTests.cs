using System.Globalization;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Fairdice.Host.Server;
using Fairdice.Host.Tests.WebSockets;

namespace Fairdice.Host.Tests.Operations;

public sealed class TlsTests
{
    [SkippableTheory]
    [InlineData("text", @"quit\r\n", "bye")]
    [InlineData("http", @"GET /healthz HTTP/1.0\r\n\r\n", "200 OK")]
    [InlineData("binary", "f", "Fairdice")]
    public async Task OpenSSL_verifies_a_door_and_sees_it_close_in_good_order(string door, string sent, string answer)
    {
        string openssl = OutsideProgram.Require("openssl");
        using var certificate = new TestCertificate();
        await using var server = await TestServer.StartAsync(certificate.Flags);

        string client = $"{openssl} s_client -quiet -verify_return_error -CAfile {certificate.Path}";
        var run = await OutsideProgram.RunAsync([
            "/bin/sh",
            "-c",
            $"printf '{sent}' | {client} -connect {server.AddressOf(door)}",
        ]);

        Assert.Contains(answer, run.Out);
        Assert.True(run.ExitCode == 0, run.Error);
    }

    [Fact]
    public async Task Every_certificate_in_a_file_is_trusted_and_a_file_with_none_is_refused()
    {
        using var folder = new TemporaryFolder();
        using var another = new TestCertificate();
        using var own = new TestCertificate();
        own.Renew("second");
        await using var server = await TestServer.StartAsync(own.Flags);
        await File.WriteAllLinesAsync(folder["both.pem"], [File.ReadAllText(another.Path), File.ReadAllText(own.Path)]);
        Task<CommandRun> PlayAsync(string trusted) =>
            CommandRun.OfAsync("bot", "rolls", "size=1", "--server", $"tls://{server.TextAddress}", "--trust", trusted);

        Assert.Equal(0, (await PlayAsync(folder["both.pem"])).ExitCode);
        Assert.Contains("Cannot connect", (await PlayAsync(another.Path)).Error);
        Assert.Contains("holds none", (await PlayAsync(own.KeyPath)).Error);
    }

    [Fact]
    public async Task A_renewed_certificate_is_taken_up_once_it_is_whole_and_open_connections_stay()
    {
        using var certificate = new TestCertificate();
        await using var server = await TestServer.StartAsync(certificate.Flags);
        var (early, _) = await ConnectAsync(server.AddressOf("text"));
        string oldKey = await File.ReadAllTextAsync(certificate.KeyPath);
        certificate.Renew("second");
        string newKey = await File.ReadAllTextAsync(certificate.KeyPath);

        await File.WriteAllTextAsync(certificate.KeyPath, oldKey);
        await server.AdvanceAsync(2 * DoorTls.LookEvery);
        Assert.Equal("CN=first", await SubjectAtAsync(server.AddressOf("text")));
        Assert.Single(server.Log.Split('\n'), line =>
            line.Contains("goes on with the certificate", StringComparison.Ordinal)
        );

        await File.WriteAllTextAsync(certificate.KeyPath, newKey);
        await server.AdvanceAsync(DoorTls.LookEvery);
        Assert.Equal("CN=second", await SubjectAtAsync(server.AddressOf("http")));
        using (early)
        {
            Assert.StartsWith("welcome ann ", (await early.AskAsync("login ann"))[^1]);
        }
    }

    [Theory]
    [InlineData("2025-01-01", "2025-12-31", "expired at 2025-12-31 00:00:00Z")]
    [InlineData("2026-02-01", "2026-05-01", "is not valid until 2026-02-01")]
    [InlineData("2025-10-10", "2026-01-08", "runs out at 2026-01-08")]
    [InlineData("2025-12-30", "2026-01-05", null)]
    public async Task A_certificate_out_of_its_dates_or_near_its_end_is_logged_once_a_day(
        string from,
        string until,
        string? told
    )
    {
        using var certificate = new TestCertificate(Day(from), Day(until));
        await using var server = await TestServer.StartAsync(certificate.Flags);
        await server.AdvanceAsync(3 * DoorTls.LookEvery);

        var lines = server.Log.Split('\n').Where(line => line.Contains("TLS certificate", StringComparison.Ordinal));
        Assert.Equal(
            told is null ? [] : [true],
            lines.Select(line => line.Contains(told ?? "", StringComparison.Ordinal))
        );

        static DateTimeOffset Day(string date) =>
            DateTimeOffset.Parse($"{date}T00:00:00Z", CultureInfo.InvariantCulture);
    }

    [SkippableFact]
    public async Task SIGHUP_takes_up_a_renewal_and_does_not_end_the_server()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs signals.");
        using var certificate = new TestCertificate();
        using var server = await ServerProcess.StartAsync(
            "--tls-certificate",
            certificate.Path,
            "--tls-key",
            certificate.KeyPath
        );
        certificate.Renew("second");

        await server.SignalAsync("HUP");

        string subject = "";
        await Eventually.HoldsAsync(
            () => subject == "CN=second",
            async () => subject = await SubjectAtAsync(server.AddressOf("text"))
        );
        await server.SignalAsync("TERM");
        Assert.Equal(0, (await server.WaitForExitAsync()).ExitCode);
    }

    private static async Task<string> SubjectAtAsync(IPEndPoint address)
    {
        var (client, subject) = await ConnectAsync(address);
        client.Dispose();
        return subject;
    }

    private static async Task<(RawClient Client, string Subject)> ConnectAsync(IPEndPoint address)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(address);
        var tls = new SslStream(new NetworkStream(socket, ownsSocket: true), false, (_, shown, _, _) =>
            shown is not null
        );
        await tls.AuthenticateAsClientAsync("127.0.0.1").InTime();
        return (new RawClient(socket, tls), tls.RemoteCertificate!.Subject);
    }
}

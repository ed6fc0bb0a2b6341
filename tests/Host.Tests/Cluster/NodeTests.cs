using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fairdice.Host.Cluster;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage.Postgres;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans;
using Orleans.Runtime;

namespace Fairdice.Host.Tests.Cluster;

/// <summary>How a node finds and knows the others.</summary>
[Collection(nameof(ClusterTests))]
public sealed class NodeTests
{
    [SkippableFact]
    public async Task Only_the_holder_of_the_databases_key_gets_a_word_from_a_nodes_port()
    {
        using var database = new TestDatabase();
        await using var node = await TestCluster.StartInProcessAsync(database);
        using var stranger = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var foreign = NodeTls.CertificateFor(stranger.ExportPkcs8PrivateKey());
        using var own = NodeTls.CertificateFor(NodeTls.LoadKey(node.Services.GetRequiredService<PostgresDatabase>()));

        // Orleans introduces itself as soon as a link is up.
        async Task<bool> IsGreetedAsync(X509Certificate2? certificate)
        {
            using var tcp = new TcpClient();
            await tcp.ConnectAsync(node.Services.GetRequiredService<Nodes>().Self.Endpoint);
            await using var tls = new SslStream(tcp.GetStream());
            try
            {
                await tls.AuthenticateAsClientAsync(
                    new SslClientAuthenticationOptions
                    {
                        TargetHost = "fairdice-node",
                        ClientCertificates = certificate is null ? null : [certificate],
                        RemoteCertificateValidationCallback = (_, shown, _, _) =>
                            shown!.GetPublicKey().SequenceEqual(own.GetPublicKey()),
                    }
                );
                return await tls.ReadAsync(new byte[1]).AsTask().InTime() == 1;
            }
            catch (Exception problem)
                when (problem is IOException or System.Security.Authentication.AuthenticationException)
            {
                return false;
            }
        }

        Assert.Equal(
            (true, false, false),
            (await IsGreetedAsync(own), await IsGreetedAsync(foreign), await IsGreetedAsync(null))
        );
    }

    [SkippableFact]
    public async Task A_node_without_TLS_is_refused_by_a_cluster_with_it()
    {
        using var database = new TestDatabase();
        await using var node = await TestCluster.StartInProcessAsync(database);

        var refusal = await Assert.ThrowsAsync<PlainException>(() =>
            TestCluster.StartInProcessAsync(database, "cluster-tls=off")
        );

        Assert.Contains("runs with --cluster-tls on", refusal.Message);
    }

    [Theory]
    [InlineData("off", "10.0.0.7", true)]
    [InlineData("off", "127.0.0.1", false)]
    [InlineData("on", "10.0.0.7", false)]
    public void Clear_text_between_nodes_is_worth_a_warning_beyond_loopback(string tls, string address, bool warns) =>
        Assert.Equal(warns, NodeTls.IsExposed(SettingsOf("cluster-tls", tls), System.Net.IPAddress.Parse(address)));

    [Theory]
    [InlineData("127.0.0.1:6379")]
    [InlineData("cache:6379,password=pw")]
    [InlineData("redis://:pw@cache:6379/0")]
    [InlineData("rediss://me:p%40w@cache:6380")]
    public void Every_way_to_name_a_Redis_server_still_makes_a_cluster(string value) =>
        Assert.Equal(ClusterFlag.NamesRedis, SettingsOf("cluster", value).Get(ClusterFeature.Cluster));

    [SkippableFact]
    public async Task A_cluster_needs_no_Redis_and_never_logs_its_password()
    {
        using var database = new TestDatabase();
        await using var node = await TestCluster.StartInProcessAsync(database, "cluster=rediss://:sesame@127.0.0.1:1");
        using var client = await node.ConnectAsync();
        await client.SendAsync("play dice");
        await client.ReadUntilAsync("finish fair");

        Assert.Contains("Redis server that --cluster names is not used", node.Log);
        Assert.DoesNotContain("sesame", node.Log);
    }

    [SkippableFact]
    public async Task Of_two_changes_to_the_list_of_nodes_from_one_version_only_the_first_counts()
    {
        using var database = new TestDatabase();
        using var postgres = new PostgresDatabase(database.Connection, isShared: true);
        var list = new Membership(new ClusterDatabase(postgres), SettingsOf("cluster", "on"));
        static MembershipEntry Node(int port, SiloStatus status) =>
            new()
            {
                SiloAddress = SiloAddress.New(System.Net.IPAddress.Loopback, port, 1),
                Status = status,
                HostName = "h",
                SiloName = "s",
                IAmAliveTime = DateTime.UnixEpoch,
            };

        var first = (await list.ReadAll()).Version.Next();
        Assert.Equal(
            (true, false),
            (
                await list.InsertRow(Node(1, SiloStatus.Active), first),
                await list.InsertRow(Node(2, SiloStatus.Active), first)
            )
        );

        var second = (await list.ReadAll()).Version.Next();
        var dead = Node(1, SiloStatus.Dead);
        dead.AddSuspector(Node(2, SiloStatus.Active).SiloAddress, DateTime.UnixEpoch);
        Assert.False(await list.InsertRow(dead, second));
        Assert.False(await list.UpdateRow(Node(2, SiloStatus.Dead), "", second));
        Assert.True(await list.UpdateRow(dead, "", second));

        var kept = Assert.Single((await list.ReadRow(dead.SiloAddress)).Members).Item1;
        Assert.Equal(
            (SiloStatus.Dead, Assert.Single(dead.SuspectTimes!)),
            (kept.Status, Assert.Single(kept.SuspectTimes!))
        );
    }

    [Fact]
    public void A_fatal_error_that_is_no_expulsion_keeps_its_cause()
    {
        using var output = new StringWriter();
        using var logs = Logging.Create(SettingsOf("log-level", "error"), output);

        new FatalErrors(logs.CreateLogger<FatalErrors>()).Report(
            "a scheduler stopped",
            new InvalidOperationException("no threads")
        );

        Assert.Contains("a scheduler stopped", output.ToString());
        Assert.Contains("no threads", output.ToString());
        Assert.DoesNotContain("gone on without", output.ToString());
    }

    private static ServerSettings SettingsOf(string flag, string value) =>
        new(Server.Features.Settings, new Dictionary<string, string> { [flag] = value });
}

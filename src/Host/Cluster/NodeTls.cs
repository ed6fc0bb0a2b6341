using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage.Postgres;
using Orleans;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Mutual TLS between nodes. Whoever can read the database has every secret that nodes exchange, so the key is kept
/// there: a node is whoever holds it, and there is no certificate to issue or renew.
/// </summary>
internal static class NodeTls
{
    private const string NodeName = "fairdice-node";

    public static bool IsOn(ServerSettings settings) => settings.Get(ClusterFeature.Tls) == "on";

    public static bool IsExposed(ServerSettings settings, IPAddress address) =>
        !IsOn(settings) && !IPAddress.IsLoopback(address);

    public static void Configure(SiloConnectionOptions connections, PostgresDatabase database)
    {
        var own = CertificateFor(LoadKey(database));
        byte[] publicKey = own.GetPublicKey();
        var tls = new TlsOptions
        {
            LocalCertificate = own,
            ClientCertificateMode = RemoteCertificateMode.RequireCertificate,
            RemoteCertificateMode = RemoteCertificateMode.RequireCertificate,
            RemoteCertificateValidation = (peer, _, _) => peer.GetPublicKey().SequenceEqual(publicKey),
            OnAuthenticateAsClient = (_, client) => client.TargetHost = NodeName,
        };
        connections.ConfigureSiloInboundConnection(connection => connection.UseServerTls(tls));
        connections.ConfigureSiloOutboundConnection(connection => connection.UseClientTls(tls));
    }

    public static X509Certificate2 CertificateFor(byte[] privateKey)
    {
        using var key = ECDsa.Create();
        key.ImportPkcs8PrivateKey(privateKey, out _);
        var request = new CertificateRequest($"CN={NodeName}", key, HashAlgorithmName.SHA256);
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UtcNow.AddYears(100));

        // Windows cannot use a key for TLS until it has been through PKCS #12.
        return X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);
    }

    /// <summary>The first node's key is kept.</summary>
    public static byte[] LoadKey(PostgresDatabase database)
    {
        using var fresh = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        return database.Query(
            row => row.GetFieldValue<byte[]>(0),
            "UPDATE fairdice.membership SET node_key = coalesce(node_key, $1) RETURNING node_key",
            fresh.ExportPkcs8PrivateKey()
        )[0];
    }
}

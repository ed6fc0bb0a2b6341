using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Fairdice.Host.Tests.Support;

/// <summary>A self-signed certificate for 127.0.0.1 and its key, as files that can be renewed.</summary>
internal sealed class TestCertificate : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    /// <summary>By default it holds under both the fake clock and the real one.</summary>
    public TestCertificate(DateTimeOffset? from = null, DateTimeOffset? until = null) => Renew("first", from, until);

    public string Path => _folder["cert.pem"];

    public string KeyPath => _folder["key.pem"];

    public string Flags => $"tls-certificate={Path} tls-key={KeyPath}";

    public void Renew(string name, DateTimeOffset? from = null, DateTimeOffset? until = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(
            from ?? DateTimeOffset.UnixEpoch,
            until ?? DateTimeOffset.UtcNow.AddYears(1)
        );
        File.WriteAllText(Path, certificate.ExportCertificatePem());
        File.WriteAllText(KeyPath, key.ExportPkcs8PrivateKeyPem());
    }

    public void Dispose() => _folder.Dispose();
}

using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;

namespace Fairdice.Host.Server;

/// <summary>The doors' certificate and its key, as PEM files.</summary>
internal sealed record CertificateFiles(string CertificatePath, string KeyPath)
{
    /// <summary>Null if TLS is off.</summary>
    public static CertificateFiles? Under(ServerSettings settings) =>
        (settings.Get(CoreSettings.TlsCertificate), settings.Get(CoreSettings.TlsKey)) switch
        {
            (null, null) => null,
            ({ } certificate, { } key) => new CertificateFiles(certificate, key),
            _ => throw new PlainException("TLS needs both --tls-certificate and --tls-key."),
        };

    /// <summary>
    /// Null if the certificate file holds what <paramref name="current"/> was read from. Contents are compared, since
    /// renewals swap links and copies keep their dates.
    /// </summary>
    /// <exception cref="PlainException">The files cannot be read, or do not belong together.</exception>
    public LoadedCertificate? LoadUnless(LoadedCertificate? current)
    {
        try
        {
            string pem = File.ReadAllText(CertificatePath);
            return pem == current?.Pem ? null : new LoadedCertificate(pem, ContextOf(pem, File.ReadAllText(KeyPath)));
        }
        catch (Exception problem)
            when (problem is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new PlainException(
                $"Cannot use the TLS certificate {CertificatePath} with the key {KeyPath}: {problem.Message}"
            );
        }
    }

    private static SslStreamCertificateContext ContextOf(string pem, string keyPem)
    {
        using var withKey = X509Certificate2.CreateFromPem(pem, keyPem);
        var chain = new X509Certificate2Collection();
        chain.ImportFromPem(pem);

        // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
        var usable = X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null);
        return SslStreamCertificateContext.Create(usable, chain, offline: true);
    }
}

internal sealed record LoadedCertificate(string Pem, SslStreamCertificateContext Context)
{
    public DateTimeOffset From => Context.TargetCertificate.NotBefore.ToUniversalTime();

    public DateTimeOffset Until => Context.TargetCertificate.NotAfter.ToUniversalTime();
}

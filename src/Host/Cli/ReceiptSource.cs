using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Fairdice.ClientLib.Links;

namespace Fairdice.Host.Cli;

/// <summary>Opens what is to be verified, one at a time: a file, an http(s) URL or standard input.</summary>
internal sealed class ReceiptSource(Terminal terminal, string? password, X509Certificate2Collection? trusted)
    : IDisposable
{
    // More than the largest table can make.
    private const int MaxBytes = 1000 * 1024 * 1024;

    private HttpClient? _http;

    public static bool IsFailure(Exception problem, CancellationToken cancellation) =>
        problem is IOException or UnauthorizedAccessException or HttpRequestException or ArgumentException
        || (problem is TaskCanceledException && !cancellation.IsCancellationRequested);

    public async Task<Stream> OpenAsync(string from, CancellationToken cancellation)
    {
        if (Uri.TryCreate(from, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
        {
            return await FetchAsync(FileBehind(url), cancellation);
        }

        return from == "-" ? terminal.OpenInput() : File.OpenRead(from);
    }

    public void Dispose() => _http?.Dispose();

    /// <exception cref="FormatException">It is larger than any receipt.</exception>
    public static async Task<byte[]> ReadAllAsync(Stream input, CancellationToken cancellation)
    {
        await using (input)
        {
            using var all = new MemoryStream();
            byte[] chunk = new byte[64 * 1024];
            while (await input.ReadAsync(chunk, cancellation) is > 0 and var count)
            {
                if (all.Length + count > MaxBytes)
                {
                    throw new FormatException("it is larger than any receipt");
                }

                all.Write(chunk, 0, count);
            }

            return all.ToArray();
        }
    }

    /// <summary>
    /// People copy the address of the page that shows a receipt or a ledger, as well as that of the file.
    /// </summary>
    private static Uri FileBehind(Uri link) =>
        link.Fragment.Split('/', 3) is ["#", ("receipt" or "ledger") and var kind, var rest]
            ? new Uri(link, $"{kind}s/{rest}")
            : link;

    private async Task<Stream> FetchAsync(Uri url, CancellationToken cancellation)
    {
        var handler = new SocketsHttpHandler();
        handler.SslOptions.CertificateChainPolicy = Dialer.TlsOptions(url.IdnHost, trusted).CertificateChainPolicy;
        _http?.Dispose();
        _http = new HttpClient(handler);
        if (password is not null)
        {
            string credentials = Convert.ToBase64String(Encoding.UTF8.GetBytes($":{password}"));
            _http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Basic", credentials);
        }

        return await _http.GetStreamAsync(url, cancellation);
    }
}

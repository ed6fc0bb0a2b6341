using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Fairdice.ClientLib.Links;

namespace Fairdice.Host.Cli;

/// <summary>Reads a receipt from a file, an http(s) URL or standard input.</summary>
internal sealed class ReceiptSource(Terminal terminal, string? password, X509Certificate2? trusted)
{
    // More than the largest table can make.
    private const int MaxBytes = 1000 * 1024 * 1024;

    public static bool IsFailure(Exception problem, CancellationToken cancellation) =>
        problem is IOException or UnauthorizedAccessException or HttpRequestException or ArgumentException
        || (problem is TaskCanceledException && !cancellation.IsCancellationRequested);

    /// <exception cref="FormatException">It is larger than any receipt.</exception>
    public Task<byte[]> ReadAsync(string from, CancellationToken cancellation)
    {
        if (Uri.TryCreate(from, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
        {
            return FetchAsync(url, cancellation);
        }

        return ReadAllAsync(from == "-" ? terminal.OpenInput() : File.OpenRead(from), cancellation);
    }

    private static async Task<byte[]> ReadAllAsync(Stream input, CancellationToken cancellation)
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

    private async Task<byte[]> FetchAsync(Uri url, CancellationToken cancellation)
    {
        var handler = new SocketsHttpHandler();
        handler.SslOptions.CertificateChainPolicy = Dialer.TlsOptions(url.IdnHost, trusted).CertificateChainPolicy;
        using var http = new HttpClient(handler);
        if (password is not null)
        {
            string credentials = Convert.ToBase64String(Encoding.UTF8.GetBytes($":{password}"));
            http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Basic", credentials);
        }

        return await ReadAllAsync(await http.GetStreamAsync(url, cancellation), cancellation);
    }
}

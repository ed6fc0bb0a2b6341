using System.CommandLine;
using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Fairdice.ClientLib.Links;
using Fairdice.Engine;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice verify</c>.</summary>
internal static class VerifyCommand
{
    private const int Unreadable = 2;

    // More than the largest table can make.
    private const int MaxReceiptBytes = 1000 * 1024 * 1024;

    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("receipt")
        {
            Description = "A file, an http(s) URL, or - for standard input.",
        };
        var key = ClientFlags.Text("--key", "HEX", "The server's public key, which must have signed the receipt.");
        var myDigest = ClientFlags.Text("--my-digest", "HEX", "Your digest, which one of the seats must hold.");
        var password = ClientFlags.Text(
            "--password",
            "TEXT",
            "The server's password, for a URL. [or FAIRDICE_PASSWORD]"
        );
        var trust = ClientFlags.Text("--trust", "FILE", "A PEM certificate to trust, for an https URL.");
        var command = new Command(
            "verify",
            "Check a receipt. Exits 0 for a sound receipt of a fair game, 1 for any other, 2 for unreadable input."
        )
        {
            source,
            key,
            myDigest,
            password,
            trust,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                string from = parsed.GetRequiredValue(source);
                string? pinned = ReadHex(parsed, key, 64);
                string? mine = ReadHex(parsed, myDigest, 64, 48);
                try
                {
                    byte[] file =
                        from == "-" ? await ReadAllAsync(terminal.OpenInput(), cancellation)
                        : Uri.TryCreate(from, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
                            ? await FetchAsync(
                                url,
                                parsed.GetValue(password) ?? terminal.Variable("FAIRDICE_PASSWORD"),
                                ClientFlags.LoadCertificate(parsed.GetValue(trust)),
                                cancellation
                            )
                        : await ReadAllAsync(File.OpenRead(from), cancellation);
                    var report = ReceiptVerifier.Verify(file, pinned, mine);
                    ReceiptText.Explain(report).ToList().ForEach(terminal.Out.WriteLine);
                    return report.IsFair ? 0 : 1;
                }
                catch (FormatException unreadable)
                {
                    throw new PlainException(
                        $"{(from == "-" ? "The input" : from)} is not a receipt: {unreadable.Message.TrimEnd('.')}.",
                        Unreadable
                    );
                }
                catch (Exception problem)
                    when (problem
                            is IOException
                                or UnauthorizedAccessException
                                or HttpRequestException
                                or ArgumentException
                        || (problem is TaskCanceledException && !cancellation.IsCancellationRequested)
                    )
                {
                    throw new PlainException(
                        $"Cannot read {from}: {WireText.Clean(problem.Message).TrimEnd('.')}.",
                        Unreadable
                    );
                }
            }
        );
        return command;
    }

    private static string? ReadHex(ParseResult parsed, Option<string> flag, params int[] lengths) =>
        parsed.GetValue(flag)?.Trim() is not { } hex ? null
        : lengths.Any(length => Hex.IsHex(hex, length)) ? hex
        : throw new PlainException($"{flag.Name} must be {string.Join(" or ", lengths)} hex digits.", Unreadable);

    private static async Task<byte[]> FetchAsync(
        Uri url,
        string? password,
        X509Certificate2? trusted,
        CancellationToken cancellation
    )
    {
        using var http = new HttpClient(
            new SocketsHttpHandler
            {
                SslOptions =
                {
                    CertificateChainPolicy = Dialer.TlsOptions(url.IdnHost, trusted).CertificateChainPolicy,
                },
            }
        );
        http.DefaultRequestHeaders.Authorization = password is null
            ? null
            : new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($":{password}")));
        return await ReadAllAsync(await http.GetStreamAsync(url, cancellation), cancellation);
    }

    private static async Task<byte[]> ReadAllAsync(Stream input, CancellationToken cancellation)
    {
        await using (input)
        {
            using var all = new MemoryStream();
            byte[] chunk = new byte[64 * 1024];
            for (int count; (count = await input.ReadAsync(chunk, cancellation)) > 0; )
            {
                all.Write(
                    chunk,
                    0,
                    all.Length + count <= MaxReceiptBytes
                        ? count
                        : throw new FormatException("it is larger than any receipt")
                );
            }

            return all.ToArray();
        }
    }
}

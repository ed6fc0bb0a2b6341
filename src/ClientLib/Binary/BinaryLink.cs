using System.IO.Pipelines;
using Fairdice.ClientLib.Links;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.ClientLib.Binary;

/// <summary>One socket to a binary door.</summary>
internal sealed class BinaryLink(Stream stream) : IDisposable
{
    private const int DefaultPort = 22202;

    private readonly SemaphoreSlim _writing = new(1);

    public FieldReader Reader { get; } = new(PipeReader.Create(stream));

    public static async Task<BinaryLink> OpenAsync(BinaryOptions options, CancellationToken cancellation)
    {
        string address = options.Server.Trim();
        string withScheme = address.Contains("://", StringComparison.Ordinal) ? address : $"tcp://{address}";
        if (
            !Uri.TryCreate(withScheme, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "tcp" or "tls", Host.Length: > 0 }
        )
        {
            throw new FairdiceException(
                $"'{address}' is not a binary door's address; write HOST:PORT or tls://HOST:PORT."
            );
        }

        return new BinaryLink(
            await Dialer
                .OpenStreamAsync(
                    uri.IdnHost,
                    uri.Port < 0 ? DefaultPort : uri.Port,
                    uri.Scheme == "tls",
                    options.TrustedCertificate is { } trusted ? [trusted] : null,
                    cancellation
                )
                .ConfigureAwait(false)
        );
    }

    /// <summary>Whether an exception means that the server cannot be reached, or has gone.</summary>
    public static bool IsLoss(Exception problem) =>
        problem is IOException or System.Net.Sockets.SocketException or ObjectDisposedException;

    public static FairdiceException Garbled(string what) =>
        new($"The server broke the binary protocol: it sent {what}.");

    public async Task SendAsync(byte[] message, CancellationToken cancellation)
    {
        await _writing.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            await stream.WriteAsync(message, cancellation).ConfigureAwait(false);
        }
        finally
        {
            _writing.Release();
        }
    }

    public async Task<bool> YesAsync(CancellationToken cancellation)
    {
        byte answer = await Reader.ByteAsync(cancellation).ConfigureAwait(false);
        return answer <= 1 ? answer == 1 : throw Garbled($"{answer:X2} for a yes or a no");
    }

    public async Task<bool> AskAsync(byte[] message, CancellationToken cancellation)
    {
        await SendAsync(message, cancellation).ConfigureAwait(false);
        return await YesAsync(cancellation).ConfigureAwait(false);
    }

    public async Task<string> NameAsync(CancellationToken cancellation) =>
        ShownNames.From(await Reader.TextAsync(mayCountUnits: false, cancellation).ConfigureAwait(false));

    public void Dispose() => stream.Dispose();
}

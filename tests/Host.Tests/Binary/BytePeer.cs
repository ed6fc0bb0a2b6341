using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using Fairdice.Host.Doors.Binary.Entry;

namespace Fairdice.Host.Tests.Binary;

/// <summary>A socket that knows only bytes.</summary>
internal sealed class BytePeer(Stream input, Stream output, int bytesAtOnce) : IDisposable
{
    public static async Task<BytePeer> ConnectAsync(IPEndPoint address)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(address);
        var stream = new NetworkStream(socket, ownsSocket: true);
        return new BytePeer(stream, stream, int.MaxValue);
    }

    /// <summary>Over pipes that take the next byte only once the door has looked at the last. TCP could join them up again.</summary>
    public static BytePeer Trickle(BinaryDoor door, IPAddress address)
    {
        var (up, down) = (
            new Pipe(
                new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1, useSynchronizationContext: false)
            ),
            new Pipe()
        );
        _ = Task.Run(async () =>
        {
            await door.RunAsync(new Pipes(up.Reader, down.Writer), address, () => { });
            await up.Reader.CompleteAsync();
            await down.Writer.CompleteAsync();
        });
        return new BytePeer(down.Reader.AsStream(), up.Writer.AsStream(), 1);
    }

    public static string Show(IEnumerable<byte> bytes) => string.Join(' ', bytes.Select(next => $"{next:x2}"));

    public static byte[] Parse(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));

    public async Task SendAsync(byte[] bytes)
    {
        foreach (byte[] piece in bytes.Chunk(bytesAtOnce))
        {
            await output.WriteAsync(piece).AsTask().InTime();
        }
    }

    public async Task<byte[]> ReadAsync(int count)
    {
        byte[] bytes = new byte[count];
        await input.ReadExactlyAsync(bytes).AsTask().InTime();
        return bytes;
    }

    public async Task<byte[]> ReadToEndAsync()
    {
        using var rest = new MemoryStream();
        try
        {
            await input.CopyToAsync(rest).InTime();
        }
        catch (IOException)
        {
            // A reset is an end too.
        }

        return rest.ToArray();
    }

    public void Dispose()
    {
        output.Dispose();
        input.Dispose();
    }

    internal sealed record Pipes(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}

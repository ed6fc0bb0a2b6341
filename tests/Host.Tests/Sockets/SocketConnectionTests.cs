using System.Net;
using System.Net.Sockets;
using Fairdice.Host.Doors.Transport.Sockets;
using Microsoft.AspNetCore.Connections;

namespace Fairdice.Host.Tests.Sockets;

public sealed class SocketConnectionTests : IAsyncLifetime, IDisposable
{
    // More than the kernel's buffers at both ends can hold.
    private const int FloodBytes = 32 * 1024 * 1024;

    private readonly TcpClient _peer = new();
    private ConnectionContext _connection = null!;

    public async Task InitializeAsync()
    {
        await using var listener = await new SocketListener.Factory().BindAsync(new IPEndPoint(IPAddress.Loopback, 0));
        await _peer.ConnectAsync((IPEndPoint)listener.EndPoint);
        _connection = (await listener.AcceptAsync())!;
    }

    public async Task DisposeAsync() => await _connection.DisposeAsync();

    public void Dispose() => _peer.Dispose();

    [Theory]
    [InlineData(255)]
    [InlineData(256)]
    [InlineData(257)]
    [InlineData(FloodBytes)]
    public async Task Input_of_any_length_arrives_whole_and_then_ends(int length)
    {
        byte[] sent = Noise(length);
        using var received = new MemoryStream();
        var reading = _connection.Transport.Input.CopyToAsync(received);
        await _peer.GetStream().WriteAsync(sent);
        _peer.Client.Shutdown(SocketShutdown.Send);

        await reading.InTime();
        Assert.True(sent.AsSpan().SequenceEqual(received.ToArray()));
    }

    [Fact]
    public async Task A_flush_waits_for_a_slow_reader_who_then_gets_all_of_it()
    {
        byte[] sent = Noise(FloodBytes);
        var flushing = _connection.Transport.Output.WriteAsync(sent).AsTask();
        Assert.False(flushing.IsCompleted);

        using var received = new MemoryStream();
        var reading = _peer.GetStream().CopyToAsync(received);
        Assert.False((await flushing.InTime()).IsCompleted);
        await _connection.DisposeAsync();

        await reading.InTime();
        Assert.True(sent.AsSpan().SequenceEqual(received.ToArray()));
    }

    [Fact]
    public async Task An_abort_ends_a_waiting_read_and_a_waiting_flush()
    {
        var reading = _connection.Transport.Input.ReadAsync().AsTask();
        var flushing = _connection.Transport.Output.WriteAsync(Noise(FloodBytes)).AsTask();

        _connection.Abort();

        await Assert.ThrowsAsync<ConnectionAbortedException>(() => reading.InTime());
        Assert.True((await flushing.InTime()).IsCompleted);
    }

    /// <summary>A held Bayeux poll depends on this to leave its messages for the next.</summary>
    [Fact]
    public async Task A_hang_up_is_noticed_while_nobody_reads()
    {
        var closed = Task.Delay(Timeout.Infinite, _connection.ConnectionClosed);
        _peer.Close();
        await Assert.ThrowsAsync<TaskCanceledException>(() => closed.InTime());
    }

    private static byte[] Noise(int length)
    {
        byte[] bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        return bytes;
    }
}

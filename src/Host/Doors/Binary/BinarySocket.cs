using System.IO.Pipelines;
using System.Net;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations.Access;
using Fairdice.Protocol.Binary;

namespace Fairdice.Host.Doors.Binary;

/// <summary>
/// One of a client's sockets. Any thread may write to it or close it; closing ends the read in progress.
/// </summary>
internal sealed class BinarySocket : IAsyncDisposable
{
    private readonly DoorServices _services;
    private readonly FieldReader _reader;
    private readonly Outbox _outbox;
    private readonly Pace _pace;
    private readonly CancellationTokenSource _closing = new();
    private readonly CancellationTokenRegistration _stopping;
    private readonly ITimer _deadline;

    public BinarySocket(DoorServices services, IDuplexPipe transport, IPAddress? address, Action abort)
    {
        _services = services;
        _reader = new FieldReader(transport.Input);
        _pace = services.Gate.NewPace();
        Address = address;
        _outbox = services.NewOutbox(transport.Output, address, abort);
        _deadline = services.Time.CreateTimer(_ => Close(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _stopping = services.Lifetime.ApplicationStopping.UnsafeRegister(_ => Close(), null);
    }

    public IPAddress? Address { get; }

    public CancellationToken Closing => _closing.Token;

    public bool IsClosing =>
        _closing.IsCancellationRequested || _services.Lifetime.ApplicationStopping.IsCancellationRequested;

    /// <summary>
    /// Closes the socket unless <see cref="ExpectAnswer"/> or <see cref="Relax"/> is called again within the
    /// handshake's time.
    /// </summary>
    public void ExpectAnswer() => _deadline.Change(_services.Gate.HandshakeTime, Timeout.InfiniteTimeSpan);

    public void Relax() => _deadline.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    /// <summary>Sends a message whose answer must come in time.</summary>
    public void Ask(params byte[] message)
    {
        ExpectAnswer();
        Send(message);
    }

    public void Send(params byte[] message)
    {
        _outbox.Write(message);
        _outbox.Flush();
    }

    public void Write(byte[] message) => _outbox.Write(message);

    public void Flush() => _outbox.Flush();

    public async ValueTask<byte> ByteAsync()
    {
        await _pace.WaitAsync();
        return await _reader.ByteAsync(Closing);
    }

    public async ValueTask<byte[]> SomeAsync(int most)
    {
        await _pace.WaitAsync();
        return await _reader.SomeAsync(most, Closing);
    }

    public ValueTask<int> NumberAsync(int size) => _reader.NumberAsync(size, Closing);

    public ValueTask<byte[]> BytesAsync(int count) => _reader.BytesAsync(count, Closing);

    public ValueTask<byte[]> TextAsync(bool mayCountUnits) => _reader.TextAsync(mayCountUnits, Closing);

    // The reader resumes on another thread, since the caller may hold a lock.
    public void Close() => _ = _closing.CancelAsync();

    /// <summary>
    /// Sends what is queued. The token stays usable, for those who have yet to hear that the socket is gone.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await _stopping.DisposeAsync();
        await _deadline.DisposeAsync();
        await _outbox.CloseAsync(_services.Time, DoorServices.CloseGrace);
    }
}

using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Fairdice.Bench.Memory;

/// <summary>Someone who rolls a die fifty times a second, on a thread of their own, and times each roll.</summary>
internal sealed class Bystander : IDisposable
{
    private readonly TcpClient _link = new() { NoDelay = true, ReceiveTimeout = 60_000 };
    private readonly List<double> _milliseconds = [];
    private readonly StreamReader _reader;
    private readonly Task _rolling;
    private volatile bool _isStopping;

    public Bystander(IPEndPoint address)
    {
        _link.Connect(address);
        _reader = new StreamReader(_link.GetStream());
        Ask("play rolls listed=no", "seat 1");
        Ask("roll d6", "rolled");
        _rolling = Task.Factory.StartNew(
            Roll,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>In milliseconds. It throws if a roll was refused or never came.</summary>
    public async Task<(double P99, double Longest)> StopAsync()
    {
        _isStopping = true;
        await _rolling;
        _milliseconds.Sort();
        return (_milliseconds[_milliseconds.Count * 99 / 100], _milliseconds[^1]);
    }

    public void Dispose()
    {
        _isStopping = true;
        _reader.Dispose();
        _link.Dispose();
    }

    private void Roll()
    {
        do
        {
            long began = Stopwatch.GetTimestamp();
            Ask("roll d6", "rolled");
            _milliseconds.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
            Thread.Sleep(20);
        } while (!_isStopping);
    }

    private void Ask(string line, string answer)
    {
        _link.GetStream().Write(Encoding.UTF8.GetBytes(line + "\r\n"));
        string heard;
        do
        {
            heard = _reader.ReadLine()
                ?? throw new EndOfStreamException("The server closed the bystander's connection.");
            if (heard.Contains("error ", StringComparison.Ordinal))
            {
                throw new InvalidOperationException($"The bystander was refused: {heard}");
            }
        } while (!heard.Contains($"P {answer}", StringComparison.Ordinal));
    }
}

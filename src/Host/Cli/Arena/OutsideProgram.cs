using System.Diagnostics;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Arena;

/// <summary>A shell command that plays one game. What it prints is dropped, but for the end of its errors.</summary>
internal sealed class OutsideProgram : IContestant
{
    private const int KeptCharacters = 1024;
    private const int ShownCharacters = 200;

    // A child that the program left behind may hold its pipes open for ever.
    private static readonly TimeSpan PipeGrace = TimeSpan.FromSeconds(1);

    private readonly Process _process;
    private readonly Task _reading;
    private readonly CancellationTokenSource _stopReading = new();
    private volatile string _errorTail = "";

    public OutsideProgram(string command, Invitation invitation)
    {
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/d /s /c \"{invitation.Fill(command)}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", invitation.Fill(command)]);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        foreach (var (name, value) in invitation.Variables)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.StandardInput.Close();
        _reading = Task.WhenAll(
            _process.StandardOutput.BaseStream.CopyToAsync(Stream.Null, _stopReading.Token),
            KeepErrorTailAsync()
        );
        Stopped = WaitAsync();
    }

    public Task<string> Stopped { get; }

    public string? LastError =>
        _errorTail.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is [.., var last]
            ? WireText.Excerpt(last, ShownCharacters)
            : null;

    public async ValueTask DisposeAsync()
    {
        // Finding a process's children is slow, so it is not done for one that has gone by itself.
        if (!_process.HasExited)
        {
            _process.Kill(entireProcessTree: true);
        }

        await Stopped;
        _stopReading.CancelAfter(PipeGrace);
        await _reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _process.StandardOutput.Dispose();
        _process.StandardError.Dispose();
        _stopReading.Dispose();
        _process.Dispose();
    }

    private async Task<string> WaitAsync()
    {
        await _process.WaitForExitAsync();
        return $"exited with code {_process.ExitCode}";
    }

    private async Task KeepErrorTailAsync()
    {
        char[] buffer = new char[KeptCharacters];
        while (await _process.StandardError.ReadAsync(buffer, _stopReading.Token) is > 0 and var count)
        {
            string text = string.Concat(_errorTail, buffer.AsSpan(0, count));
            _errorTail = text[Math.Max(0, text.Length - KeptCharacters)..];
        }
    }
}

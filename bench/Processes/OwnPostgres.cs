using System.Diagnostics;

namespace Fairdice.Bench.Processes;

/// <summary>
/// A PostgreSQL server on loopback that a benchmark starts for itself, and so may freeze or restart. It needs Debian's
/// layout.
/// </summary>
internal sealed class OwnPostgres : IDisposable
{
    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"fairdice-postgres-{Guid.NewGuid():N}");
    private readonly int _port = Served.FreePort();

    public OwnPostgres()
    {
        RunTool("initdb", "--auth", "trust", "--username", "postgres", "--no-sync");
        Control("start");
    }

    public string Connection => $"Host=127.0.0.1;Port={_port};Username=postgres;Database=postgres";

    private string Postmaster => File.ReadLines(Path.Combine(_folder, "postmaster.pid")).First();

    /// <summary>Stops every one of its processes for a while. Connections stay open, and nothing answers.</summary>
    public async Task FreezeAsync(TimeSpan time)
    {
        Tool.Signal("STOP", Postmaster);
        string children = File.ReadAllText($"/proc/{Postmaster}/task/{Postmaster}/children");
        string[] all = [Postmaster, .. children.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        try
        {
            Tool.Signal("STOP", all);
            await Task.Delay(time);
        }
        finally
        {
            Tool.Signal("CONT", all);
        }
    }

    /// <summary>Crashes it, and starts it again after a while.</summary>
    public async Task RestartAsync(TimeSpan downtime)
    {
        Control("stop");
        await Task.Delay(downtime);
        Control("start");
    }

    public void Dispose()
    {
        Control("stop");
        Directory.Delete(_folder, recursive: true);
    }

    private void Control(string verb) =>
        RunTool(
            "pg_ctl",
            verb,
            "--wait",
            "--mode",
            "immediate",
            "--log",
            Path.Combine(_folder, "log"),
            "-o",
            $"-p {_port} -c listen_addresses=127.0.0.1 -k ''"
        );

    // PostgreSQL refuses to run as root.
    private void RunTool(string name, params string[] arguments)
    {
        string newest = Directory.GetDirectories("/usr/lib/postgresql").Order(StringComparer.Ordinal).Last();
        string[] asOwner = Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : [];
        Tool.Run([.. asOwner, Path.Combine(newest, "bin", name), "-D", _folder, .. arguments]);
    }
}

/// <summary>Runs a short-lived program to its end.</summary>
internal static class Tool
{
    public static void Run(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            WorkingDirectory = Path.GetTempPath(),
        };
        using var process = Process.Start(start)!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"`{string.Join(' ', command)}` failed.");
        }
    }

    public static void Signal(string signal, params string[] processIds) =>
        Run("/bin/sh", "-c", $"kill -{signal} {string.Join(' ', processIds)}");
}

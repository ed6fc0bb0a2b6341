using System.Diagnostics;

namespace Fairdice.Host.Tests.Support;

/// <summary>Runs an example or a script as its own process.</summary>
internal static class OutsideProgram
{
    /// <summary>Skips the test on a machine that lacks the program.</summary>
    public static string Require(string program)
    {
        string? found = Environment
            .GetEnvironmentVariable("PATH")
            ?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Skip.If(found is null, $"This needs {program} on the PATH.");
        return found;
    }

    /// <summary>The command for a C# example, which is built with the tests.</summary>
    public static string[] Example(string name) =>
        [
            ServerProcess.Program[0],
            Repository.PathOf(
                Path.Combine(
                    "examples",
                    name,
                    Path.GetRelativePath(Repository.PathOf("tests/Host.Tests"), AppContext.BaseDirectory),
                    $"{name}.dll"
                )
            ),
        ];

    public static async Task<CommandRun> RunAsync(string[] command, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        using var process = Process.Start(start)!;
        try
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync().InTime();
            return new CommandRun(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}

using Fairdice.Host.Cli;

namespace Fairdice.Host.Tests.Support;

/// <summary>One run of <c>fairdice</c> in this process.</summary>
internal sealed record CommandRun(int ExitCode, string Out, string Error)
{
    public static Task<CommandRun> OfAsync(params string[] arguments) => WithInputAsync([], arguments);

    public static Task<CommandRun> WithInputAsync(byte[] input, params string[] arguments) =>
        OfAsync(arguments, new MemoryStream(input), []);

    public static async Task<CommandRun> OfAsync(string[] arguments, Stream input, Dictionary<string, string> variables)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        int exitCode = await Task.Run(() =>
                CommandLine.RunAsync(arguments, new Terminal(() => input, output, error, variables.GetValueOrDefault))
            )
            .InTime();
        return new CommandRun(exitCode, output.ToString(), error.ToString());
    }
}

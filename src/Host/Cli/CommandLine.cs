using System.CommandLine;
using Fairdice.ClientLib;
using Fairdice.Host.Cli.Admin;
using Fairdice.Host.Cli.Arena;
using Fairdice.Host.Cli.Grammars;
using Fairdice.Host.Cli.Guard;
using Fairdice.Host.Operations;

namespace Fairdice.Host.Cli;

/// <summary>The <c>fairdice</c> command.</summary>
internal static class CommandLine
{
    public const int UsageExitCode = 2;
    private const int InterruptedExitCode = 130;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = new RootCommand("An impartial game server, on which nobody can rig the dice.")
        {
            ServeCommand.Create(terminal),
            DemoCommand.Create(terminal),
            RollCommand.Create(terminal),
            PlayCommand.Create(terminal),
            BotCommand.Create(terminal),
            GuardCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            OddsCommand.Create(terminal),
            AdminCommand.Create(terminal),
            BackupCommand.Create(terminal),
            RestoredCommand.Create(terminal),
            GrammarCommand.Create(terminal),
            ArenaCommand.Create(terminal),
            MigrateCommand.Create(terminal),
        };

        // An argument such as @start is a grammar's name, never a file of more arguments.
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
        {
            string command = parsed.CommandResult.Command == root ? "" : $"{args[0]} ";
            await terminal.Error.WriteLineAsync($"{parsed.Errors[0].Message} See `fairdice {command}--help`.");
            return UsageExitCode;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(15),
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (Exception problem) when (problem is PlainException or FairdiceException)
        {
            await terminal.Error.WriteLineAsync(problem.Message);
            return (problem as PlainException)?.ExitCode ?? 1;
        }
        catch (OperationCanceledException)
        {
            return InterruptedExitCode;
        }
    }
}

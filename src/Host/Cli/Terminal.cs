using System.Text;
using Fairdice.Host.Terminals.Drawing;
using Spectre.Console;

namespace Fairdice.Host.Cli;

/// <summary>A command's surroundings, so that tests can run it without a process.</summary>
internal sealed record Terminal(
    Func<Stream> OpenInput,
    TextWriter Out,
    TextWriter Error,
    Func<string, string?> Variable
)
{
    /// <summary>Whether <see cref="Out"/> is a screen, which can take colour and progress bars.</summary>
    public bool IsScreen { get; init; }

    /// <summary>Whether the command has the process to itself, and so may change how all of its sockets work.</summary>
    public bool OwnsProcess { get; init; }

    /// <summary>The window as it is now. A file or a pipe gets 80 columns and no colour.</summary>
    public Screen Screen =>
        new()
        {
            Columns = IsScreen && Console.WindowWidth > 0 ? Console.WindowWidth : 80,
            HasColour = IsScreen && string.IsNullOrEmpty(Variable("NO_COLOR")) && Variable("TERM") != "dumb",
        };

    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new(Console.OpenStandardInput, Console.Out, Console.Error, Environment.GetEnvironmentVariable)
        {
            IsScreen = !Console.IsOutputRedirected,
            OwnsProcess = true,
        };
    }

    public IAnsiConsole CreateConsole() =>
        AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(Out),
                Ansi = IsScreen ? AnsiSupport.Detect : AnsiSupport.No,
                Interactive = IsScreen ? InteractionSupport.Detect : InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
}

using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary>The <c>key=value</c> arguments of commands that make tables.</summary>
internal static class TableArguments
{
    /// <summary>What the server's own <c>play</c> adds: house bots for the other seats, and time to think.</summary>
    public static Terms ForOnePerson { get; } = Terms.Parse("bots=rest deadline=3600");

    public static Terms Read(string[]? words) =>
        Terms.Read(string.Join(' ', words ?? []))
        ?? throw new PlainException(
            $"Expected key=value words with no key twice, such as size=3, but got '{string.Join(' ', words!)}'.",
            CommandLine.UsageExitCode
        );
}

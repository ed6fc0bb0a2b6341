using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary>The <c>key=value</c> arguments of commands that make tables.</summary>
internal static class TableArguments
{
    public static Terms Read(string[]? words) =>
        Terms.Read(string.Join(' ', words ?? []))
        ?? throw new PlainException(
            $"Expected key=value words with no key twice, such as size=3, but got '{string.Join(' ', words!)}'.",
            CommandLine.UsageExitCode
        );
}

using Fairdice.Engine.Rules;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary>The <c>key=value</c> arguments of commands that make tables.</summary>
internal static class TableArguments
{
    /// <summary>
    /// Adds what the server's own <c>play</c> does: time to think, and house bots where they can sit.
    /// </summary>
    public static Terms ForOnePerson(Terms asked, GameKind? kind = null)
    {
        bool seatsBots = kind is not { HouseBots: [] } && !Names.Same(asked["deal"], "blind");
        return Terms.Parse(seatsBots ? "bots=rest deadline=3600" : "deadline=3600").With(asked);
    }

    public static Terms Read(string[]? words) =>
        Terms.Read(string.Join(' ', words ?? []))
        ?? throw new PlainException(
            $"Expected key=value words with no key twice, such as size=3, but got '{string.Join(' ', words!)}'.",
            CommandLine.UsageExitCode
        );
}

using System.CommandLine;
using Fairdice.Host.Cli;

namespace Fairdice.Host.Arena;

/// <summary>Matches between bots.</summary>
internal sealed class ArenaFeature : Feature
{
    public override IEnumerable<Command> Commands(Terminal terminal) => [ArenaCommand.Create(terminal)];
}

using Fairdice.Protocol;

namespace Fairdice.Host.Output;

internal static class TableOutputLines
{
    /// <summary>For a reader that takes live lines and backlogs alike.</summary>
    public static IEnumerable<TableEvent> Lines(this TableOutput output) =>
        output switch
        {
            TableOutput.Line line => [line.Event],
            TableOutput.Backlog backlog => backlog.Events,
            _ => [],
        };
}

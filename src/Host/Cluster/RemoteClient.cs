using Fairdice.Host.Output;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Cluster;

/// <summary>
/// A connection on some node, as a table sees it. Once the table's lease is lost, nothing that it says gets out.
/// </summary>
internal sealed class RemoteClient(Courier courier, long connection, Lease lease) : IClient
{
    // At most 4 MB to a part.
    private const int LinesInPart = 1000;

    public void Receive(TableOutput output)
    {
        if (lease.IsLost)
        {
            return;
        }

        long? table = output.Reach?.Table;
        int lines = output.Reach?.Lines ?? 0;
        if (output is TableOutput.Line single)
        {
            courier.Add(
                courier.IsLocal
                    ? new LocalLineMail(connection, single)
                    : new LineMail(connection, output.Game, single.Event.ToString(), table, lines)
            );
            return;
        }

        var backlog = (TableOutput.Backlog)output;
        var parts = backlog.Events.Select(line => line.ToString()).Chunk(LinesInPart).DefaultIfEmpty([]).ToList();
        for (int part = 0; part < parts.Count; part++)
        {
            courier.Add(
                new BacklogMail(
                    connection,
                    output.Game,
                    backlog.Kind,
                    parts[part],
                    IsFirst: part == 0,
                    IsLast: part == parts.Count - 1,
                    table,
                    lines
                )
            );
        }
    }

    public void Flush() => courier.Flush();

    // Sessions close connections; a table never does.
    public void Close(CloseReason reason) { }
}

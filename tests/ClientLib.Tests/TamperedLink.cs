using Fairdice.ClientLib.Links;

namespace Fairdice.ClientLib.Tests;

/// <summary>Stands between a client and an honest server. Each line from the server becomes any lines, and each from the client may be stopped.</summary>
internal sealed class TamperedLink(
    ILink honest,
    Func<string, IEnumerable<string>> toClient,
    Func<string, bool>? passes = null
) : ILink
{
    /// <summary>Among the lines for the client, this cuts the connection.</summary>
    public const string Cut = "<cut>";

    private readonly Queue<string> _lines = new();

    public async ValueTask<string?> ReadAsync(CancellationToken cancellation)
    {
        while (_lines.Count == 0 && await honest.ReadAsync(cancellation) is { } line)
        {
            toClient(line).ToList().ForEach(_lines.Enqueue);
        }

        return _lines.TryDequeue(out string? next) && next != Cut ? next : null;
    }

    public async ValueTask WriteAsync(IReadOnlyList<string> lines, CancellationToken cancellation)
    {
        foreach (string line in lines)
        {
            await honest.WriteAsync(
                passes?.Invoke(line) == false ? throw new IOException("cut") : [line],
                cancellation
            );
        }
    }

    public void Dispose() => honest.Dispose();
}

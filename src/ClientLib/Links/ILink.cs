namespace Fairdice.ClientLib.Links;

/// <summary>One connection's lines. One reader and one writer may use it at once; disposing it ends both.</summary>
internal interface ILink : IDisposable
{
    /// <summary>The next line, or null when the server has closed.</summary>
    ValueTask<string?> ReadAsync(CancellationToken cancellation);

    /// <summary>Has the server handle a line before this returns, which only one in this process can.</summary>
    bool TryHandOver(string line) => false;

    ValueTask WriteAsync(IReadOnlyList<string> lines, CancellationToken cancellation);
}

using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Text;

/// <summary>
/// Verbs that a feature adds to the text door, outside any table. A feature registers one as a service.
/// </summary>
internal interface ITextExtension
{
    /// <summary>In lower case.</summary>
    IReadOnlyCollection<string> Verbs { get; }

    /// <summary>The word after <c>help</c>, what it is about, and its lines.</summary>
    (string Topic, string Summary, IReadOnlyList<string> Lines) Help { get; }

    /// <summary>The limit for a line that starts so and has reached the usual one, or 0 if it gets no more.</summary>
    int LongLineLimit(ReadOnlySpan<byte> start) => 0;

    /// <summary>Called when a connection first uses one of the verbs.</summary>
    ITextHandler Open(TextPeer peer);
}

/// <summary>One connection's state for an extension. It is disposed when the connection ends.</summary>
internal interface ITextHandler : IAsyncDisposable
{
    /// <summary>Answers through the peer, or gives the one error. The connection flushes afterwards.</summary>
    ValueTask<Refusal?> HandleAsync(Move line);
}

using System.Text;
using Fairdice.Protocol;

namespace Fairdice.Host.Output;

internal readonly record struct Delivery(IClient Client, TableOutput Output);

/// <summary>What a table sends to a connection.</summary>
internal abstract record TableOutput(string Game)
{
    /// <summary>How far into which table's history this brings its reader. Errors and answers have none.</summary>
    public (long Table, int Lines)? Reach { get; init; }

    /// <summary>One live line, or an error. All of its readers share it, so it is encoded once.</summary>
    internal sealed record Line(string Game, TableEvent Event) : TableOutput(Game)
    {
        public byte[] Wire => field ??= Encoding.UTF8.GetBytes($"G {Game} | P {Event}\r\n");
    }

    /// <summary>
    /// Lines that may be too many to queue at once. The connection sends them as fast as its reader takes them.
    /// </summary>
    internal sealed record Backlog(string Game, BacklogKind Kind, IEnumerable<TableEvent> Events) : TableOutput(Game)
    {
        private readonly bool? _isOver;

        /// <summary>
        /// Whether no live lines follow. A table says so itself, since finding its last line may mean reading the
        /// store.
        /// </summary>
        public bool IsOver
        {
            get =>
                _isOver
                ?? Events.LastOrDefault()
                    is TableEvent.Closing
                        or TableEvent.Closed
                        or TableEvent.JoinAnswered { Admitted: false };
            init => _isOver = value;
        }

        /// <summary>Whether going through it may block, or throw an <see cref="IOException"/>.</summary>
        public bool ReadsStore { get; init; }

        /// <summary>About how much memory it keeps in use until it has been read.</summary>
        public long HeldBytes { get; init; }

        public static Backlog Answer(string game, IEnumerable<TableEvent> lines)
        {
            // An answer that is made as it is read holds nothing.
            var made = lines as IReadOnlyCollection<TableEvent> ?? [];
            long characters = made.OfType<TableEvent.GameLine>().Sum(line => (long)line.Arguments.Length);
            return new Backlog(game, BacklogKind.Answer, lines) { HeldBytes = characters * sizeof(char) };
        }
    }
}

internal enum BacklogKind
{
    /// <summary>The answer to a request.</summary>
    Answer,

    /// <summary>All that a seat was sent, for a rejoin.</summary>
    Replay,

    /// <summary>The same, for a seat taken with <see cref="JoinMode.Person"/>.</summary>
    PersonReplay,

    /// <summary>The public lines so far, for a new spectator.</summary>
    Watch,
}

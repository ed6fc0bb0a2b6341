namespace Fairdice.Engine.Tables;

/// <summary>The lists of a table that grow for as long as it is played. The numbers are stored.</summary>
internal enum ScrollKind
{
    Lines = 0,
    Draws = 1,
    Moves = 2,
}

/// <summary>A stretch of one <see cref="Scroll{T}"/>, with one item to a line of its text.</summary>
internal sealed record ScrollPage(ScrollKind Kind, int First, int Count, string Text)
{
    public int End => First + Count;
}

/// <summary>Where one table's old lines, draws and moves are kept once they have left memory.</summary>
internal interface IArchive
{
    /// <summary>How many items were there when the table was rebuilt. A replay need not hold those again.</summary>
    int CountOf(ScrollKind kind);

    /// <summary>The page that holds an item.</summary>
    /// <exception cref="ArchiveException">It cannot be read.</exception>
    ScrollPage Read(ScrollKind kind, int index);
}

/// <summary>
/// The archive is out of reach. That is no fault of the table's, but it may have been left halfway through an input, so
/// it must be rebuilt from its journal.
/// </summary>
internal sealed class ArchiveException(string message) : IOException(message);

using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>
/// A <see cref="Phase"/> that may go on for ever, because all that it needs of its past is a small state. Its table
/// keeps neither old journal entries nor old lines.
/// </summary>
internal interface ICheckpointed
{
    /// <summary>That state, as one line. It may be asked for between any two inputs.</summary>
    string Checkpoint();

    /// <summary>Takes a state back, at a table that has just opened.</summary>
    void Restore(string state);

    /// <summary>What a reader who was not listening gets in place of the table's old lines.</summary>
    IReadOnlyList<TableEvent> Recap(Viewer viewer);
}

namespace Fairdice.Engine.Tables;

/// <summary>One numbered record of a table's ledger.</summary>
internal sealed record LedgerEntry(long Number, string Text);

/// <summary>
/// What a table has put into its ledger, until its keeper takes that to the store. The ledger outlives the table, and
/// the table never reads it.
/// </summary>
internal sealed class LedgerWrites
{
    private List<LedgerEntry>? _untaken;

    /// <summary>Adds an entry, or replaces the one with its number.</summary>
    public void Put(long number, string text) => (_untaken ??= []).Add(new LedgerEntry(number, text));

    public IReadOnlyList<LedgerEntry> Take()
    {
        var taken = _untaken;
        _untaken = null;
        return taken ?? (IReadOnlyList<LedgerEntry>)[];
    }
}

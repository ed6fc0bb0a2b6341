using System.Data.Common;
using Fairdice.Engine.Tables;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Live.Tables;

/// <summary>One table's pages in the store.</summary>
/// <param name="store">Where they are.</param>
/// <param name="id">The table.</param>
/// <param name="counts">What they held when the table was read back. Null for a new table.</param>
internal sealed class StoredArchive(StoredTables store, long id, Dictionary<ScrollKind, int>? counts) : IArchive
{
    public int CountOf(ScrollKind kind) => counts?.GetValueOrDefault(kind) ?? 0;

    public ScrollPage Read(ScrollKind kind, int index)
    {
        try
        {
            return store.FindPage(id, kind, index) is { } page && page.First <= index
                ? page
                : throw new ArchiveException("a page of the table's past is gone");
        }
        catch (DbException problem)
        {
            throw new ArchiveException(problem.Message);
        }
    }
}

using System.Text.Json;

namespace Fairdice.Host.Storage;

/// <summary>
/// Knows which tables came back with a restored copy of the store. The original went on, so their next secrets may be
/// public, and a tray's next entry may be signed already. Each of them is ended as it wakes, before it can do anything.
/// </summary>
internal sealed class Restoration
{
    private const string Kind = "restored";
    private const string TablesKey = "tables";

    private readonly HashSet<long> _tables;

    /// <summary>
    /// The first server on a copy notes its open tables, since those that it opens itself are safe. This commits, so it
    /// must come before the journal has work.
    /// </summary>
    public Restoration(IStore store)
    {
        IsFirstStart = IsMarked(store);
        if (IsFirstStart)
        {
            var open = store.Tables.All().Where(card => !card.IsClosed).Select(card => card.Id);
            var list = new StoreWrite.SaveDocument(Document(TablesKey), JsonSerializer.Serialize(open));
            store.Commit([new StoreWrite.DropDocument(Kind, TablesKey), list, Unmark]);
        }

        _tables = JsonSerializer.Deserialize<HashSet<long>>(store.FindDocument(Kind, TablesKey) ?? "[]")!;
    }

    /// <summary>
    /// Says that a store is a copy. It is a document, so it stays with the data wherever that is taken.
    /// </summary>
    public static StoreWrite.SaveDocument Mark { get; } = new(Document("mark"), "");

    public static StoreWrite Unmark { get; } = new StoreWrite.DropDocument(Kind, Mark.Info.Key);

    public bool IsFirstStart { get; }

    public int Count => _tables.Count;

    public static bool IsMarked(IStore store) => store.FindDocument(Kind, Mark.Info.Key) is not null;

    public bool MustEnd(long table) => _tables.Contains(table);

    private static DocumentInfo Document(string key) => new(Kind, key, Alias: "", Summary: "", Bytes: 0);
}

namespace Fairdice.Host.Storage;

/// <summary>
/// The note that <c>fairdice migrate</c> leaves in a data folder. Play goes on in the database, so from then on the
/// folder is no better than a backup. The note is a file, since a mark in the store would be copied too.
/// </summary>
internal static class MigratedFolder
{
    private const string Note = "migrated";
    private const string NoteOnceMarked = "migrated-and-reused";

    public static bool Is(string folder) =>
        File.Exists(Path.Combine(folder, Note)) || File.Exists(Path.Combine(folder, NoteOnceMarked));

    public static void LeaveNote(string folder)
    {
        using var note = DataFolder.OpenPrivate(Path.Combine(folder, Note), FileMode.Create);
        note.Write("This folder was copied into PostgreSQL. Serve from there.\n"u8);
    }

    /// <summary>Marks the folder's store as a restored copy, once for each migration.</summary>
    public static void MarkIfReused(string folder, IStore store)
    {
        if (File.Exists(Path.Combine(folder, Note)))
        {
            store.Commit([Restoration.Mark]);
            File.Move(Path.Combine(folder, Note), Path.Combine(folder, NoteOnceMarked), overwrite: true);
        }
    }
}

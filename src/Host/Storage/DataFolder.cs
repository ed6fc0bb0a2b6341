using System.Security.Cryptography;
using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Operations;
using Fairdice.Protocol;
using Microsoft.Data.Sqlite;
using static System.IO.Path;

namespace Fairdice.Host.Storage;

/// <summary>The folder with the database and the signing key: its owner's alone, and one server's at a time.</summary>
internal sealed class DataFolder : IDisposable
{
    public const string DatabaseName = "fairdice.db";
    public const string KeyName = "signing.key";

    private const UnixFileMode OwnerFile = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly FileStream _lock;
    private readonly bool _isTemporary;

    private DataFolder(string path, FileStream held, bool isTemporary)
    {
        Path = path;
        _lock = held;
        _isTemporary = isTemporary;
    }

    public static string DefaultPath =>
        Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "fairdice"
        );

    public string Path { get; }

    public string DatabasePath => Combine(Path, DatabaseName);

    private string KeyPath => Combine(Path, KeyName);

    /// <summary>A folder that is deleted with the server.</summary>
    public static DataFolder OpenTemporary() =>
        Open(Directory.CreateTempSubdirectory("fairdice-").FullName, isTemporary: true);

    public static DataFolder Open(string path, bool isTemporary = false)
    {
        string lockPath = Combine(path, "lock");
        try
        {
            CreatePrivate(path);
            if (!File.Exists(lockPath))
            {
                OpenPrivate(lockPath, FileMode.OpenOrCreate).Dispose();
            }

            return new DataFolder(GetFullPath(path), OpenPrivate(lockPath, FileMode.Open), isTemporary);
        }
        catch (IOException problem) when (IsLocked(problem))
        {
            throw new PlainException(
                $"Another fairdice server is using the data folder {path}; stop it, or choose another with --data."
            );
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(path, problem);
        }
    }

    /// <summary>
    /// Opens a folder for a server, and gives a new one its key. One that has lost half of itself is refused.
    /// </summary>
    /// <param name="path">The folder.</param>
    /// <param name="needsKey">False for an insecure server, whose key follows from its seed.</param>
    public static DataFolder OpenToServe(string path, bool needsKey)
    {
        var folder = Open(path);
        try
        {
            // The key comes first, so that no crash can leave a database without one.
            if (!File.Exists(folder.DatabasePath) && !File.Exists(folder.KeyPath))
            {
                folder.WriteSigningKey(RandomNumberGenerator.GetBytes(SecretSource.RootBytes));
            }

            CheckWhole(folder.Path, needsKey);
            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>Making the missing half afresh would look like fraud to every client that has played here.</summary>
    public static void CheckWhole(string path, bool needsKey = true)
    {
        var database = new FileInfo(Combine(path, DatabaseName));
        string key = Combine(path, KeyName);
        if (database is { Exists: true, Length: 0 })
        {
            throw new PlainException(
                $"The database {database.FullName} is an empty file, so all that it held is gone; restore it from a backup, or delete it to start afresh."
            );
        }

        if (needsKey && database.Exists && !File.Exists(key))
        {
            throw new PlainException(
                $"The signing key {key} is missing beside its database; restore it from a backup, or if it is lost for good, save `openssl rand -hex 32` there and tell the players."
            );
        }
    }

    public static void CreatePrivate(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(path);
        }
        else
        {
            Directory.CreateDirectory(path, OwnerFile | UnixFileMode.UserExecute);
        }
    }

    public static FileStream OpenPrivate(string path, FileMode mode)
    {
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
        };
        if (!OperatingSystem.IsWindows() && mode != FileMode.Open)
        {
            options.UnixCreateMode = OwnerFile;
        }

        return new FileStream(path, options);
    }

    public static PlainException Unwritable(string path, Exception problem) =>
        IsDiskFull(path, problem)
            ? new($"Cannot write to the data folder {path}: the disk is full; make room, and start again.")
            : new(
                $"Cannot write to the data folder {path} ({problem.Message.TrimEnd('.')}); choose another with --data."
            );

    /// <summary>Null if the folder has no key yet.</summary>
    public byte[]? ReadSigningKey()
    {
        if (!File.Exists(KeyPath))
        {
            return null;
        }

        string hex = SavedText.Decode(File.ReadAllBytes(KeyPath)).Trim();
        if (!Hex.IsHex(hex, SecretSource.RootBytes * 2))
        {
            throw new PlainException($"The signing key {KeyPath} is damaged; restore it from a backup.");
        }

        return Convert.FromHexString(hex);
    }

    public void WriteSigningKey(byte[] key)
    {
        string draft = KeyPath + ".new";
        try
        {
            using (var file = OpenPrivate(draft, FileMode.Create))
            {
                file.Write(Encoding.ASCII.GetBytes(Convert.ToHexString(key) + "\n"));
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, KeyPath);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(Path, problem);
        }
    }

    public void Dispose()
    {
        _lock.Dispose();
        if (_isTemporary && Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }

    // Windows says "sharing violation"; Linux and macOS say EWOULDBLOCK.
    private static bool IsLocked(IOException problem) => (problem.HResult & 0xFFFF) is 32 or 11 or 35;

    private static bool IsDiskFull(string path, Exception problem)
    {
        const int NoSpace = 28;
        const int WindowsDiskFull = 112;
        const long NextToNothing = 1024 * 1024;
        return problem switch
        {
            IOException => (problem.HResult & 0xFFFF) is NoSpace or WindowsDiskFull,
            SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL } => true,

            // When it cannot grow a side file, SQLite says only "disk I/O error".
            SqliteException => new DriveInfo(path).AvailableFreeSpace < NextToNothing,
            _ => false,
        };
    }
}

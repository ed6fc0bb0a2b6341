using Fairdice.Engine.Fairness;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Storage;

/// <summary>The folder with the database and the signing key: its owner's alone, and one server's at a time.</summary>
internal sealed class DataFolder : IDisposable
{
    public const string DatabaseName = "fairdice.db";
    public const string KeyName = "signing.key";

    private const UnixFileMode OwnerFile = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly FileStream _lock;
    private readonly bool _isTemporary;

    private DataFolder(string path, FileStream held, bool isTemporary) =>
        (Path, _lock, _isTemporary) = (path, held, isTemporary);

    public static string DefaultPath =>
        System.IO.Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "fairdice"
        );

    public string Path { get; }

    public string DatabasePath => System.IO.Path.Combine(Path, DatabaseName);

    /// <summary>A folder that is deleted with the server.</summary>
    public static DataFolder OpenTemporary() =>
        Open(Directory.CreateTempSubdirectory("fairdice-").FullName, isTemporary: true);

    public static DataFolder Open(string path, bool isTemporary = false)
    {
        string lockPath = System.IO.Path.Combine(path, "lock");
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(path, OwnerFile | UnixFileMode.UserExecute);
            if (!File.Exists(lockPath))
            {
                OpenPrivate(lockPath, FileMode.OpenOrCreate).Dispose();
            }
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(path, problem);
        }

        try
        {
            return new DataFolder(System.IO.Path.GetFullPath(path), OpenPrivate(lockPath, FileMode.Open), isTemporary);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // Windows says "sharing violation"; Linux and macOS say EWOULDBLOCK.
            throw (problem.HResult & 0xFFFF) is 32 or 11 or 35
                ? new PlainException(
                    $"Another fairdice server is using the data folder {path}; stop it, or choose another with --data."
                )
                : Unwritable(path, problem);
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
        new($"Cannot write to the data folder {path} ({problem.Message.TrimEnd('.')}); choose another with --data.");

    /// <summary>Null if the folder has no key yet.</summary>
    public byte[]? ReadSigningKey()
    {
        string path = System.IO.Path.Combine(Path, KeyName);
        string? hex = File.Exists(path) ? SavedText.Decode(File.ReadAllBytes(path)).Trim() : null;
        return hex is null ? null
            : Hex.IsHex(hex, SecretSource.RootBytes * 2) ? Convert.FromHexString(hex)
            : throw new PlainException($"The signing key {path} is damaged; restore it from a backup.");
    }

    public void WriteSigningKey(byte[] key)
    {
        string path = System.IO.Path.Combine(Path, KeyName);
        using (var file = OpenPrivate(path + ".new", FileMode.Create))
        {
            file.Write(System.Text.Encoding.ASCII.GetBytes(Convert.ToHexString(key) + "\n"));
            file.Flush(flushToDisk: true);
        }

        File.Move(path + ".new", path);
    }

    public void Dispose()
    {
        _lock.Dispose();
        if (_isTemporary && Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }
}

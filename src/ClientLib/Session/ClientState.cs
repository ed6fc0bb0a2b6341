using System.Text.Json;
using System.Text.Json.Serialization;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Session;

internal sealed record SavedState(
    int Format,
    string? ServerKey,
    string? Name,
    string? Key,
    Dictionary<string, SeatRecord> Seats,
    Dictionary<string, SavedTray>? Trays = null
);

/// <summary>
/// What a client remembers of a tray. It stays after leaving, so that coming back cannot take back the past.
/// </summary>
internal sealed record SavedTray(string Game, bool IsMember, JsonElement Memory);

/// <summary>The session and its seats, kept in a file if the caller named one.</summary>
internal sealed class ClientState
{
    private const int CurrentFormat = 1;

    private readonly Lock _lock = new();
    private readonly string? _path;
    private readonly Dictionary<string, SeatRecord> _seats = new(Names.Comparer);
    private readonly Dictionary<string, SavedTray> _traysById = [];

    public ClientState(string? path)
    {
        _path = path is null ? null : Path.GetFullPath(path);
        if (_path is not null && File.Exists(_path) && Load(_path) is { } saved)
        {
            ServerKey = saved.ServerKey;
            Name = saved.Name;
            Key = saved.Key;
            _seats = new(saved.Seats, Names.Comparer);
            _traysById = saved.Trays ?? [];
        }
    }

    public string? ServerKey { get; private set; }

    public string? Name { get; private set; }

    public string? Key { get; private set; }

    public IReadOnlyList<string> Games
    {
        get
        {
            lock (_lock)
            {
                return [.. _seats.Keys];
            }
        }
    }

    public IReadOnlyList<string> Trays
    {
        get
        {
            lock (_lock)
            {
                return [.. _traysById.Values.Where(tray => tray.IsMember).Select(tray => tray.Game)];
            }
        }
    }

    public SeatRecord? Find(string game)
    {
        lock (_lock)
        {
            return _seats.GetValueOrDefault(game);
        }
    }

    public void SaveSession(string serverKey, string name, string key)
    {
        lock (_lock)
        {
            ServerKey = serverKey;
            Name = name;
            Key = key;
            Write();
        }
    }

    /// <summary>Returns once the record is on disk. A null record forgets the seat.</summary>
    public void SaveSeat(string game, SeatRecord? record)
    {
        lock (_lock)
        {
            if (ReferenceEquals(_seats.GetValueOrDefault(game), record))
            {
                return;
            }

            _seats.Remove(game);
            if (record is not null)
            {
                _seats.Add(game, record);
            }

            Write();
        }
    }

    public SavedTray? FindTray(string id)
    {
        lock (_lock)
        {
            return _traysById.GetValueOrDefault(id);
        }
    }

    /// <summary>Returns once the record is on disk. A null record forgets the tray.</summary>
    public void SaveTray(string id, SavedTray? tray)
    {
        lock (_lock)
        {
            _traysById.Remove(id);
            if (tray is not null)
            {
                _traysById.Add(id, tray);
            }

            Write();
        }
    }

    public void LeaveTray(string game)
    {
        lock (_lock)
        {
            foreach (var (id, tray) in _traysById.Where(saved => Names.Same(saved.Value.Game, game)).ToList())
            {
                SaveTray(id, tray with { IsMember = false });
            }
        }
    }

    private static SavedState? Load(string path)
    {
        try
        {
            // An empty file, as `mktemp` makes, is a fresh start.
            string text = SavedText.Decode(File.ReadAllBytes(path));
            var saved = text.Length == 0 ? null : JsonSerializer.Deserialize(text, StateJson.Default.SavedState);
            return saved is null or { Format: CurrentFormat, Seats: not null }
                ? saved
                : throw new JsonException($"its format is not {CurrentFormat}.");
        }
        catch (Exception problem) when (problem is JsonException or IOException or UnauthorizedAccessException)
        {
            throw new FairdiceException($"Cannot read the state file {path}: {problem.Message}", problem);
        }
    }

    private void Write()
    {
        if (_path is null)
        {
            return;
        }

        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            using (var file = new FileStream(_path + ".new", options))
            {
                JsonSerializer.Serialize(
                    file,
                    new SavedState(CurrentFormat, ServerKey, Name, Key, _seats, _traysById),
                    StateJson.Default.SavedState
                );
                file.Flush(flushToDisk: true);
            }

            File.Move(_path + ".new", _path, overwrite: true);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new FairdiceException($"Cannot write the state file {_path}: {problem.Message}", problem);
        }
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(SavedState))]
internal sealed partial class StateJson : JsonSerializerContext;

using System.Text;
using Fairdice.ClientLib.Session;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>
/// One table's lines in both directions, kept in case the server lies. They hold no secret that the server has not had.
/// Where a table can go on for ever, at least the latest <paramref name="most"/> are kept.
/// </summary>
internal sealed class Evidence(string game, ClientContext client, int most = int.MaxValue)
{
    // A line that was received is a TableEvent, and one that was sent is its text.
    private readonly List<object> _lines = [];
    private List<TableEvent>? _latestReplay;

    public void Received(TableEvent line)
    {
        _lines.Add(line);
        if (_lines.Count / 2 > most)
        {
            _lines.RemoveRange(0, _lines.Count - most);
        }
    }

    public void Sent(string line) => _lines.Add(line);

    public void Replayed(List<TableEvent>? replay) => _latestReplay = replay ?? _latestReplay;

    /// <summary>The same fraud with what was seen, saved where the options say.</summary>
    public ServerFraudException Keep(ServerFraudException fraud)
    {
        var now = client.Options.Time.GetUtcNow();
        string text = Write(fraud, now);
        if (client.Options.EvidenceFolder is not { } folder)
        {
            return fraud.With(text, file: null, note: null);
        }

        string name = $"fraud-{game.Replace(':', '_')}-{Path.GetRandomFileName()[..8]}.txt";
        string path = Path.GetFullPath(Path.Combine(folder, name));
        try
        {
            Directory.CreateDirectory(folder);
            File.WriteAllText(path, text);
            return fraud.With(text, path, $"What this client saw is saved as {path}.");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return fraud.With(text, file: null, $"What this client saw could not be saved in {folder}.");
        }
    }

    private string Write(ServerFraudException fraud, DateTimeOffset now)
    {
        var text = new StringBuilder();
        void Add(string line) => text.Append(WireText.Clean(line)).Append('\n');

        Add($"; {fraud.Message}");
        Add($"; Seen by {client.State.Name} at {client.Options.Server}, {Timestamps.Write(now)} UTC.");
        Add($"; The server's key is {client.State.ServerKey}.");
        foreach (object line in _lines)
        {
            Add(line is TableEvent received ? $"< {new ServerLine.AtTable(game, received)}" : $"> {line}");
        }

        if (_latestReplay is { Count: > 0 } replay)
        {
            Add("; The replay of the latest rejoin:");
            replay.ForEach(line => Add($"< {new ServerLine.AtTable(game, line)}"));
        }

        return text.ToString();
    }
}

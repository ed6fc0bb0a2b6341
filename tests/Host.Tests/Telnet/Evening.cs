using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Host.Terminals.Drawing;

namespace Fairdice.Host.Tests.Telnet;

/// <summary>
/// Plays a script at the telnet door, and gives what each screen showed. <c>ann&gt; LINE</c> types at ann's terminal,
/// which has 60 columns, or is netcat if its name starts with <c>nc</c>. <c>{word}</c> is the word that ann was given,
/// on <c>ann2</c> too. <c>@ wait SECONDS</c>, <c>@ drop ann</c> and <c>@ restart</c> do as they say.
/// </summary>
internal sealed partial class Evening(TestServer server) : IDisposable
{
    private const int Columns = 60;

    private readonly OrderedDictionary<string, TerminalClient> _terminals = [];
    private readonly Dictionary<string, string> _words = [];
    private readonly StringBuilder _transcript = new();

    public static async Task<string> PlayAsync(string script, string flags = "")
    {
        await using var server = await TestServer.StartAsync($"insecure-seed=1 {flags}");
        using var evening = new Evening(server);
        foreach (string line in script.Split('\n'))
        {
            await evening.StepAsync(line);
        }

        return Port().Replace(evening._transcript.ToString(), "127.0.0.1:PORT");
    }

    /// <summary>An address or a key is left whole, so that it can be copied.</summary>
    public static void AssertFits(string row, int columns) =>
        Assert.True(Cells.Of(row) < columns || Copyable().IsMatch(row), $"Too wide for {columns} columns: {row}");

    public void Dispose()
    {
        foreach (var terminal in _terminals.Values)
        {
            terminal.Dispose();
        }

        _terminals.Clear();
    }

    [GeneratedRegex(@"127\.0\.0\.1:\d+")]
    private static partial Regex Port();

    [GeneratedRegex(@"^(http\S+|[0-9A-F]{64})$")]
    private static partial Regex Copyable();

    [GeneratedRegex(@"`back \S+ ([a-z]{8})`")]
    private static partial Regex WayBack();

    private async Task StepAsync(string line)
    {
        if (line[0] == '@')
        {
            _transcript.Append(line).Append('\n');
            await DirectAsync(line.Split(' '));
        }
        else
        {
            string[] parts = line.Split("> ", 2);
            await TypeAsync(parts[0], parts[1]);
        }

        foreach (var (name, terminal) in _terminals.Where(pair => !pair.Value.IsClosed))
        {
            Record(name, await terminal.PressAsync());
        }
    }

    private async Task DirectAsync(string[] words)
    {
        switch (words[1])
        {
            case "wait":
                await server.AdvanceAsync(TimeSpan.FromSeconds(int.Parse(words[2], CultureInfo.InvariantCulture)));
                break;
            case "drop":
                await _terminals[words[2]].DropAsync();
                break;
            default:
                Dispose();
                await server.RestartAsync();
                break;
        }
    }

    private async Task TypeAsync(string name, string line)
    {
        if (!_terminals.TryGetValue(name, out var terminal))
        {
            bool isNetcat = name.StartsWith("nc", StringComparison.Ordinal);
            terminal = await TerminalClient.ConnectAsync(server, isNetcat ? null : Columns);
            _terminals[name] = terminal;
            var greeting = await terminal.PressAsync();
            Record(name, _transcript.Length == 0 ? greeting : []);
        }

        Record(name, await terminal.TypeAsync(line.Replace("{word}", _words.GetValueOrDefault(name.TrimEnd('2')))));
    }

    private void Record(string name, List<string> rows)
    {
        foreach (string row in rows)
        {
            // What a person has typed is their terminal's to wrap.
            if (!row.Contains("> ", StringComparison.Ordinal))
            {
                AssertFits(row, _terminals[name].Columns ?? 80);
            }

            _transcript.Append($"{name, -4}: {row}".TrimEnd()).Append('\n');
            if (WayBack().Match(row) is { Success: true } wayBack)
            {
                _words[name] = wayBack.Groups[1].Value;
            }
        }
    }
}

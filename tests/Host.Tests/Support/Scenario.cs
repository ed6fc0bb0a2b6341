using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;

namespace Fairdice.Host.Tests.Support;

/// <summary>
/// Plays a script over real sockets and gives the whole transcript. <c>alice&gt; LINE</c> sends a line on alice's connection,
/// and <c>alice&lt; LINE</c> is what came back. <c>@ wait SECONDS</c>, <c>@ drop alice</c> and <c>@ restart SECONDS</c> do as they say,
/// and lines that start with <c>;</c> are notes. <c>{key}</c>, <c>{digest}</c>, <c>{usertext}</c>, <c>{share K}</c>, <c>{pledge K}</c> and <c>{reveal K}</c> are filled in for
/// the sender, or for another player as in <c>{digest of bob}</c>. A connection called <c>alice2</c> is alice's second.
/// </summary>
internal sealed partial class Scenario(TestServer server) : IDisposable
{
    private readonly OrderedDictionary<string, RawClient> _connections = [];
    private readonly Dictionary<string, Dictionary<string, string>> _heard = [];
    private readonly StringBuilder _transcript = new();

    public static async Task<string> RunAsync(string script, string flags = "")
    {
        await using var server = await TestServer.StartAsync($"insecure-seed=1 {flags}");
        using var scenario = new Scenario(server);
        return await scenario.PlayAsync(script);
    }

    /// <summary>Plays more of the script, and gives the transcript of that part.</summary>
    public async Task<string> PlayAsync(string script)
    {
        _transcript.Clear();
        foreach (string line in script.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line[0] is ';' or '@')
            {
                _transcript.Append(line).Append('\n');
                await (line[0] == '@' ? DirectAsync(line.Split(' ')) : Task.CompletedTask);
            }
            else if (Sent().Match(line) is { Success: true } sent)
            {
                await SendAsync(sent.Groups[1].Value, sent.Groups[2].Value);
            }
        }

        return _transcript.ToString();
    }

    public void Dispose()
    {
        foreach (var connection in _connections.Values)
        {
            connection.Dispose();
        }

        _connections.Clear();
    }

    [GeneratedRegex(@"^(\w+)> ?(.*)$")]
    private static partial Regex Sent();

    [GeneratedRegex(@"\{(key|digest|usertext|share|pledge|reveal)(?: (\d+))?(?: of (\w+))?\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"^(?:G \S+ \| P )?(welcome|terms|seed) (.*)$")]
    private static partial Regex WorthKeeping();

    private static string PlayerOf(string connection) => connection.TrimEnd("0123456789".ToCharArray());

    private async Task DirectAsync(string[] words)
    {
        switch (words[1])
        {
            case "wait":
                await server.AdvanceAsync(TimeSpan.FromSeconds(double.Parse(words[2], CultureInfo.InvariantCulture)));
                break;
            case "drop":
                _connections.Remove(words[2], out var dropped);
                Record(words[2], await dropped!.HangUpAsync());
                dropped.Dispose();
                break;
            default:
                Dispose();
                await server.RestartAsync(TimeSpan.FromSeconds(double.Parse(words[2], CultureInfo.InvariantCulture)));
                break;
        }

        await ListenAsync();
    }

    private async Task SendAsync(string name, string text)
    {
        if (!_connections.TryGetValue(name, out var connection))
        {
            connection = _connections[name] = await server.ConnectAsync();
            Record(name, await connection.AskAsync());
        }

        string line = Placeholder().Replace(text, found => Fill(found, PlayerOf(name)));
        _transcript.Append(CultureInfo.InvariantCulture, $"{name}> {line}\n");
        Record(name, await connection.AskAsync(line));
        if (line == "ping")
        {
            Record(name, await connection.ReadUntilAsync("pong"));
        }

        await ListenAsync();
    }

    private async Task ListenAsync()
    {
        await server.SettleAsync();
        foreach (var (name, connection) in _connections)
        {
            Record(name, await connection.AskAsync());
        }
    }

    private void Record(string name, List<string> lines)
    {
        _heard.TryAdd(PlayerOf(name), []);
        foreach (string line in lines)
        {
            _transcript.Append(CultureInfo.InvariantCulture, $"{name}< {line}\n");
            if (WorthKeeping().Match(line) is { Success: true } kept)
            {
                _heard[PlayerOf(name)][kept.Groups[1].Value] = kept.Groups[2].Value;
            }
        }
    }

    private string Fill(System.Text.RegularExpressions.Match found, string sender)
    {
        string player = found.Groups[3].Success ? found.Groups[3].Value : sender;
        var heard = _heard[player];
        var secrets = new SecretSource(SHA256.HashData(Encoding.UTF8.GetBytes(player)));
        string Usertext(int draw) =>
            heard["terms"].StartsWith("rules=dice", StringComparison.Ordinal)
                ? secrets.DiceUsertext()
                : secrets.DrawUsertext(draw);
        string Digest(int draw) =>
            (heard["terms"].Contains("hash=tiger", StringComparison.Ordinal) ? HashKind.Tiger : HashKind.Sha256).Digest(
                heard["seed"],
                Usertext(draw)
            );
        int number = found.Groups[2].Success ? int.Parse(found.Groups[2].Value, CultureInfo.InvariantCulture) : 1;
        return found.Groups[1].Value switch
        {
            "key" => heard["welcome"][^64..],
            "digest" => Digest(number),
            "usertext" => Usertext(number),
            "pledge" => $"{number} {Formulas.Digest(SharedText.IdOf(heard["seed"]), player, Usertext(number))}",
            "reveal" => $"{number} {Usertext(number)}",
            _ => $"{number} {Usertext(number)} {Digest(number + 1)}",
        };
    }
}

using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Host.Doors.Binary.Entry;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol.Binary;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Binary;

/// <summary>
/// Plays a script against the binary doors, and gives an annotated hex transcript. <c>ann.1&gt; 44 ; note</c> sends on
/// ann's socket 1, with <c>"text"</c>, <c>{SID}</c>, <c>{key}</c> and <c>{key of bob}</c> filled in. <c>ann.1&lt; 1
/// yes, 2 SID</c> reads fields of those sizes, and <c>ann.1&lt; EOF</c> all that is left. Names that start with
/// <c>old</c> use the legacy door, and <c>ann2</c> is ann come again. <c>harry&gt; LINE</c> is a text client, and
/// <c>harry&lt; TEXT</c> waits for its line. <c>@ wait SECONDS</c>, <c>@ drop ann.1</c>, <c>@ hangup harry</c> and <c>@
/// restart</c> do as they say. At the end the server stops and every socket is read out, so no byte goes unseen.
/// </summary>
internal sealed partial class HexScenario(TestServer server, bool trickles) : IDisposable
{
    private readonly OrderedDictionary<string, BytePeer> _sockets = [];
    private readonly Dictionary<string, (RawClient Client, Queue<string> Unread)> _texts = [];
    private readonly Dictionary<bool, BinaryDoor> _doors = [];
    private readonly Dictionary<string, byte[]> _heard = [];
    private readonly StringBuilder _transcript = new();

    /// <summary>Plays the script over TCP and again one byte at a time, which must make no difference.</summary>
    public static async Task<string> RunAsync(string script, string flags = "")
    {
        string whole = await RunAsync(script, flags, trickles: false);
        Assert.Equal(whole, await RunAsync(script, flags, trickles: true));
        return whole;
    }

    public static async Task<string> RunAsync(string script, string flags, bool trickles)
    {
        await using var server = await TestServer.StartAsync($"insecure-seed=1 {flags}");
        using var scenario = new HexScenario(server, trickles);
        foreach (string line in script.Split('\n', StringSplitOptions.RemoveEmptyEntries).Append("@ stop"))
        {
            try
            {
                await scenario.PlayAsync(line);
            }
            catch (Exception problem) when (problem is TimeoutException or IOException)
            {
                throw new InvalidOperationException(
                    $"`{line}` failed after:\n{scenario._transcript}\n{server.Log}",
                    problem
                );
            }
        }

        return scenario._transcript.ToString();
    }

    public void Dispose()
    {
        _sockets.Values.ToList().ForEach(socket => socket.Dispose());
        _texts.Values.ToList().ForEach(text => text.Client.Dispose());
    }

    [GeneratedRegex(@"^([a-z]+\d?)(\.\w+)?([<>]) ([^;]*?)(?: *; (.*))?$")]
    private static partial Regex Step();

    [GeneratedRegex("""\{(\w+)(?: of (\w+))?\}|"([^"]*)" ?""")]
    private static partial Regex Placeholder();

    private Task PlayAsync(string line)
    {
        if (Step().Match(line) is not { Success: true, Groups: var parts })
        {
            _transcript.Append(line).Append('\n');
            return line[0] == '@' ? DirectAsync(line.Split(' ')) : Task.CompletedTask;
        }

        var (name, sends, body) = (parts[1].Value + parts[2].Value, parts[3].Value == ">", parts[4].Value);
        string player = parts[1].Value.TrimEnd("0123456789".ToCharArray());
        return !parts[2].Success ? TalkAsync(name, sends, Fill(body, player))
            : sends ? SendAsync(name, Fill(body, player), parts[5].Value)
            : ReadAsync(name, player, body);
    }

    private string Fill(string text, string player) =>
        Placeholder()
            .Replace(text, found =>
                Convert.ToHexString(
                    found.Groups[3].Success
                        ? Encoding.UTF8.GetBytes(found.Groups[3].Value)
                        : _heard[
                            $"{(found.Groups[2].Success ? found.Groups[2].Value : player)} {found.Groups[1].Value}"
                        ]
                )
            );

    private async Task SendAsync(string name, string hex, string note)
    {
        var socket = _sockets[name] = _sockets.GetValueOrDefault(name) ?? await ConnectAsync(name);
        Record(name, "C>H", BytePeer.Parse(hex), note);
        await socket.SendAsync(BytePeer.Parse(hex));
    }

    private async Task<BytePeer> ConnectAsync(string name)
    {
        bool isLegacy = name.StartsWith("old", StringComparison.Ordinal);
        if (!trickles)
        {
            return await BytePeer.ConnectAsync(server.AddressOf(isLegacy ? "binary-legacy" : "binary"));
        }

        string legacy = server
            .Services.GetRequiredService<ServerSettings>()
            .Get(Doors.Binary.BinaryFeature.LegacyVersion);
        _doors.TryAdd(
            isLegacy,
            ActivatorUtilities.CreateInstance<BinaryDoor>(
                server.Services,
                isLegacy ? BinaryVersion.Find(legacy)! : BinaryVersion.Current
            )
        );
        return BytePeer.Trickle(
            _doors[isLegacy],
            name.StartsWith("far", StringComparison.Ordinal) ? IPAddress.Parse("192.0.2.1") : IPAddress.Loopback
        );
    }

    private async Task ReadAsync(string name, string player, string fields)
    {
        if (fields == "EOF")
        {
            Record(name, "H>C", await _sockets[name].ReadToEndAsync(), "closed");
            Drop(name);
            return;
        }

        var read = new List<(string Label, byte[] Bytes)>();
        foreach (string[] field in fields.Split(", ").Select(field => field.Split(' ', 2)))
        {
            read.Add(
                (
                    field[1],
                    _heard[$"{player} {field[1]}"] = await _sockets[name]
                        .ReadAsync(int.Parse(field[0], CultureInfo.InvariantCulture))
                )
            );
        }

        Record(
            name,
            "H>C",
            string.Join(" | ", read.Select(field => BytePeer.Show(field.Bytes))),
            string.Join(" | ", read.Select(field => field.Label))
        );
    }

    private async Task TalkAsync(string name, bool sends, string text)
    {
        if (!_texts.TryGetValue(name, out var talker))
        {
            talker = _texts[name] = (await server.ConnectAsync(), new());
        }

        if (sends)
        {
            _transcript.Append(CultureInfo.InvariantCulture, $"{name}> {text}\n");
            (await talker.Client.AskAsync(text)).ForEach(talker.Unread.Enqueue);
            return;
        }

        string? line = "";
        while (!line.Contains(text, StringComparison.Ordinal))
        {
            line = talker.Unread.TryDequeue(out line)
                ? line
                : await talker.Client.ReadAsync() ?? throw new EndOfStreamException();
        }

        _transcript.Append(CultureInfo.InvariantCulture, $"{name}< {line}\n");
    }

    private async Task DirectAsync(string[] words)
    {
        if (words[1] == "wait")
        {
            await server.SettleAsync();
            await server.AdvanceAsync(TimeSpan.FromSeconds(int.Parse(words[2], CultureInfo.InvariantCulture)));
        }
        else if (words[1] == "hangup")
        {
            await _texts[words[2]].Client.HangUpAsync();
        }
        else if (words[1] == "drop")
        {
            Drop(words[2]);
        }
        else
        {
            await server.RestartAsync();
            _doors.Clear();
            foreach (string name in _sockets.Keys.ToList())
            {
                await ReadAsync(name, "", "EOF");
            }
        }
    }

    private void Drop(string name)
    {
        _sockets[name].Dispose();
        _sockets.Remove(name);
    }

    private void Record(string name, string direction, byte[] bytes, string note) =>
        Record(name, direction, BytePeer.Show(bytes), note);

    private void Record(string name, string direction, string hex, string note) =>
        _transcript.Append($"{name, -10} {direction} {hex, -46} {note}".TrimEnd()).Append('\n');
}

using System.Text.RegularExpressions;

namespace Fairdice.Host.Tests.Binary;

/// <summary>Replays what the original Java clients said, and expects what the original host answered. A text host stands in for its operator.</summary>
public sealed partial class RecordedSessionTests : IDisposable
{
    private readonly Dictionary<string, BytePeer> _sockets = [];
    private readonly Dictionary<string, TaskCompletionSource<byte[]>> _sids = [];

    [Fact]
    public Task Two_players() => ReplayAsync(Read("two-players"), "");

    // The original spent an id and a team on dave, who never got in. Here carol gets the next id, and the host gives her that team.
    // It also refused erin during a game, who is accepted here and would get another lobby.
    [Fact]
    public Task A_password_three_players_and_two_games() =>
        ReplayAsync(
            Read("password-three-players")
                .Replace("6f 6c 03 03", "6f 6c 02 02", StringComparison.Ordinal)
                .Replace("H>C 03 03 02 05", "H>C 02 02 02 05", StringComparison.Ordinal)
                .Replace("erin.s1     H>C 02\nerin.s1     H>C EOF", "erin.s1 H>C 00 00 00", StringComparison.Ordinal)
                .Replace("H>C 04 03", "H>C 04 02", StringComparison.Ordinal)
                .Replace(
                    "## operator picks",
                    "## operator moves player 2 to team 3\nalice.s1 H>C 03 02 03\nbob.s1 H>C 03 02 03\ncarol.s1 H>C 03 02 03\n## operator picks",
                    StringComparison.Ordinal
                ),
            "password=pw"
        );

    public void Dispose() => _sockets.Values.ToList().ForEach(socket => socket.Dispose());

    [GeneratedRegex(@"^(\w+\.\w+) +([CH])>[CH] (.+)$", RegexOptions.Multiline)]
    private static partial Regex Line();

    [GeneratedRegex(@"width (\d+) height (\d+)")]
    private static partial Regex Size();

    private static string Read(string name) => Repository.Read($"tests/Host.Tests/Binary/Recorded/{name}.txt");

    private static Task<List<string>> OpenAsync(RawClient host, Match size) =>
        host.AskAsync(
            "G t1 | P opening",
            "limit host",
            "set admit all",
            $"rules topple width={size.Groups[1]} height={size.Groups[2]}"
        );

    private static async Task OperateAsync(TestServer server, RawClient host, string title, bool isFirstGame)
    {
        if (Size().Match(title) is { Success: true } size)
        {
            if (!isFirstGame)
            {
                await OpenAsync(host, size);
                await server.AdvanceAsync(TimeSpan.FromSeconds(10));
                await SeatedAsync(host).InTime();
            }

            await host.AskAsync("start");
        }
        else if (title.Split(' ') is [_, "moves", _, var player, _, _, var team])
        {
            await host.AskAsync($"team {team} {(player == "1" ? "bob" : "carol")}");
        }
        else
        {
            await (
                title.EndsWith("stop", StringComparison.Ordinal)
                    ? server.RestartAsync()
                    : host.AskAsync($"tileset {title[^1]}")
            );
        }
    }

    private static async Task SeatedAsync(RawClient host)
    {
        await host.SendAsync("watch t1");
        await host.ReadUntilAsync("player carol");
    }

    private async Task ReplayAsync(string recording, string flags)
    {
        await using var server = await TestServer.StartAsync($"name=TestHost {flags}");
        using var host = await server.ConnectAsync();
        await host.AskAsync("password pw", "login harry");
        await OpenAsync(host, Size().Match(recording));
        int games = 0;
        foreach (string step in recording.Split("## ")[1..])
        {
            string title = step[..step.IndexOf('\n', StringComparison.Ordinal)];
            if (title.StartsWith("operator", StringComparison.Ordinal))
            {
                await OperateAsync(server, host, title, isFirstGame: Size().IsMatch(title) && games++ == 0);
            }

            var bySocket = Line().Matches(step).GroupBy(line => line.Groups[1].Value).ToList();
            foreach (var socket in bySocket.Where(socket => !_sockets.ContainsKey(socket.Key)))
            {
                _sockets[socket.Key] = await BytePeer.ConnectAsync(server.AddressOf("binary-legacy"));
                _sids.TryAdd(socket.Key.Split('.')[0], new());
            }

            await Task.WhenAll(bySocket.Select(socket => PlayAsync(socket.Key, socket)));
        }
    }

    private async Task PlayAsync(string name, IEnumerable<Match> lines)
    {
        var (socket, sid) = (_sockets[name], _sids[name.Split('.')[0]]);
        foreach (var (isSent, hex) in lines.Select(line => (line.Groups[2].Value == "C", line.Groups[3].Value)))
        {
            byte[] recorded = hex == "EOF" ? [] : BytePeer.Parse(hex);
            if (isSent)
            {
                await socket.SendAsync(
                    name.EndsWith(".s2", StringComparison.Ordinal) && recorded is [0x22, ..]
                        ? [0x22, .. await sid.Task]
                        : recorded
                );
            }
            else if (name.EndsWith(".s1", StringComparison.Ordinal) && !sid.Task.IsCompleted)
            {
                Assert.Equal(recorded[..1], await socket.ReadAsync(1));
                sid.SetResult(await socket.ReadAsync(2));
                Assert.Equal(recorded[3..], await socket.ReadAsync(recorded.Length - 3));
            }
            else
            {
                Assert.Equal(
                    $"{name} {BytePeer.Show(recorded)}",
                    $"{name} {BytePeer.Show(await (hex == "EOF" ? socket.ReadToEndAsync() : socket.ReadAsync(recorded.Length)))}"
                );
            }
        }
    }
}

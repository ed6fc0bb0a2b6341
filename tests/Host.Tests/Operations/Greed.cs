using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace Fairdice.Host.Tests.Operations;

/// <summary>
/// A seeded client that asks one server for too much of everything, on every door. Half of its connections never read.
/// It learns names, keys and IDs from what the others hear, and asks for those too.
/// </summary>
/// <param name="addressOf">Gives the address of each of that server's doors.</param>
/// <param name="scale">The most times that it says a thing over.</param>
internal sealed partial class Greed(Func<string, IPEndPoint> addressOf, int scale) : IDisposable
{
    private const int MostConnections = 250;
    private const int TrayVerbs = 11;
    private const string LargestRoll = "10#100d1000000";

    private static readonly TimeSpan LongestSend = TimeSpan.FromMilliseconds(300);
    private static readonly string[] Games = ["rolls", "tray", "story", "take5", "topple", "dice"];

    private readonly ConcurrentQueue<Socket> _sockets = [];
    private readonly ConcurrentDictionary<string, string[]> _learnt = [];
    private readonly CancellationTokenSource _ended = new();
    private int _refusals;

    /// <summary>How often it has been told <c>error limit</c>.</summary>
    public int Refusals => _refusals;

    /// <summary>A few hundred bytes that expand to 36,000 nodes, and then wait for a choice that does it again.</summary>
    public static string WideGrammar =>
        $"random @start => {{@a @more}}\n@more => {{on => @start|off => .}}\nrandom @a => {{{Repeat("@b ", 190)}}}\n"
        + $"random @b => {{{Repeat("@c ", 190)}}}\nrandom @c => {{{new string('x', 40)}}}\n";

    public static string GrammarOfOptions(int options, int salt) => $"@start => {{{salt}{Repeat("|a", options)}}}\n";

    public static string Upload(string grammar) =>
        string.Concat(
            Encoding
                .UTF8.GetBytes(grammar)
                .Chunk(2880)
                .Select(part => $"grammar part {Convert.ToBase64String(part)}\r\n")
        ) + "grammar end";

    /// <summary>Opens one connection after another, and is greedy on each.</summary>
    public async Task RunAsync(int seed, int connections, CancellationToken stopping = default)
    {
        var random = new Random(seed);
        for (int opened = 0; opened < connections && !stopping.IsCancellationRequested; opened++)
        {
            var (door, messages) = random.Next(16) switch
            {
                0 => ("http", Requests(random)),
                1 => ("http", OverWebSocket($"/g/r{random.Next(40)}?id=m{random.Next(60)}", RoomMessages(random))),
                2 => ("http", OverWebSocket("/faye", BayeuxMessages(random))),
                3 => ("http", BayeuxMessages(random).Select(message => Request("POST /faye", message))),
                4 => ("http", OverWebSocket("/ws", Lines(random))),
                5 => (random.Next(2) == 0 ? "binary" : "binary-legacy", Packets(random)),
                7 => ("telnet", Typing(random).Select(line => Encoding.UTF8.GetBytes(line + "\r\n"))),
                8 => ("http", TrayRequests(random)),
                9 or 10 => ("text", TrayLines(random).Select(line => Encoding.UTF8.GetBytes(line + "\r\n"))),
                6 => ("take5", Take5Messages(random)),
                _ => ("text", Lines(random).Select(line => Encoding.UTF8.GetBytes(line + "\r\n"))),
            };
            await SendAsync(door, messages, reads: random.Next(2) == 0);
        }
    }

    public void Dispose()
    {
        _ended.Cancel();
        while (_sockets.TryDequeue(out var socket))
        {
            socket.Dispose();
        }

        _ended.Dispose();
    }

    [GeneratedRegex(
        @"(created|receipt id|grammar stored|welcome \S+|""(?:clientId|game|id|key)"":) ?""?([\w-]+)[\s""]|error limit"
    )]
    private static partial Regex WorthLearning();

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static byte[] Request(string start, string body = "", string headers = "") =>
        Encoding.UTF8.GetBytes(
            $"{start} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {body.Length}\r\n{headers}\r\n{body}"
        );

    private static IEnumerable<byte[]> OverWebSocket(string path, IEnumerable<string> messages)
    {
        const string Upgrade =
            "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
            + "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n";
        return messages.Select(Frame).Prepend(Request($"GET {path}", headers: Upgrade));
    }

    // A text frame whose mask is all zeros.
    private static byte[] Frame(string message)
    {
        byte[] body = Encoding.UTF8.GetBytes(message);
        byte[] length = body.Length switch
        {
            < 126 => [(byte)(0x80 | body.Length)],
            < 65536 => [0xFE, .. BitConverter.GetBytes(IPAddress.HostToNetworkOrder((short)body.Length))],
            _ => [0xFF, .. BitConverter.GetBytes(IPAddress.HostToNetworkOrder((long)body.Length))],
        };
        return [0x81, .. length, 0, 0, 0, 0, .. body];
    }

    private int Times(Random random) => 1 + (int)(scale * Math.Pow(random.NextDouble(), 3));

    private string Known(Random random, string kind) => Pick(random, _learnt.GetValueOrDefault(kind, ["none"]));

    private IEnumerable<string> Lines(Random random)
    {
        yield return Pick(
            random,
            $"login g{random.Next()}",
            $"login g{random.Next(20)} secret",
            $"rejoin {Known(random, "welcome")}",
            "ping"
        );
        for (int verbs = 0; verbs < 8; verbs++)
        {
            int verb = random.Next(22);
            yield return Pick(
                random,
                $"play {Pick(random, Games)}",
                "new tray\r\njoin request trust",
                $"join {Known(random, "created")}"
            );
            for (int times = verb < 2 ? 1 : Times(random); times > 0; times--)
            {
                yield return Line(random, verb);
            }
        }
    }

    private string Line(Random random, int verb) =>
        verb switch
        {
            0 => Upload(Pick(random, WideGrammar, GrammarOfOptions(Times(random) * 250, random.Next()))),
            1 => Repeat($"grammar part {new string('A', 3840)}\r\n", Math.Min(Times(random), 1000)) + "grammar list",
            2 or 3 => $"say {new string('é', 990)}",
            4 => Pick(
                random,
                "roll 500d1000000",
                "roll pick:1:1000000",
                "roll shuffle:500",
                $"roll d6 # {new string('x', 150)}"
            ),
            5 => $"play story grammar={Known(random, "grammar stored")}\r\n1\r\n1\r\ntree request",
            6 =>
                $"new {Pick(random, Games)} {Pick(random, "", "size=1000", "size=4 bots=4", "size=1 bots=1", "size=200 bots=199")}",
            7 => $"play {Pick(random, Games)}\r\nclosing",
            8 =>
                $"G h{random.Next()} | P opening\r\nlimit host\r\nset admit all\r\nrules story grammar={Known(random, "grammar stored")}",
            9 => $"watch {Known(random, "created")}",
            10 => $"G {Known(random, "created")} | P join request {Pick(random, "", "trust", "person", "check")}",
            11 => $"receipt request {Known(random, "receipt id")}",
            12 => $"play story from={Known(random, "receipt id")}",
            13 => Pick(random, "list", "list rolls", "help", "help story", "grammar list"),
            14 => $"grammar {Pick(random, "get", "warnings")} {Known(random, "grammar stored")}",
            15 => $"grammar name {Known(random, "grammar stored")} n{random.Next()}",
            16 => $"room r{random.Next(40)}\r\nsend \"{new string('x', 3900)}\"",
            17 => Pick(
                random,
                "digest request",
                "presence request follow",
                "tree request",
                "history request 1",
                "usertext request"
            ),
            18 => $"move {new string('x', 1900)}",
            19 => Pick(random, "closing", "announce", "rematch request", "start", "close", "lock", "part"),
            20 => Pick(random, "card 1", "stack A", "place 0 0", "2", $"answer {new string('x', 3000)}"),
            _ => Pick(
                random,
                $"share 1 {new string('A', 64)} {new string('B', 64)}",
                $"digest reveal {random.NextInt64():X64}"
            ),
        };

    private IEnumerable<string> TrayLines(Random random)
    {
        string name = $"t{random.Next(20)}";
        yield return $"login {name}";

        // A checking member who never pledges makes every entry wait, so that the tray's queue fills.
        yield return Pick(
            random,
            "new tray gather=3600 deadline=3600 need=all\r\njoin request check",
            "new tray\r\njoin request trust",
            $"G {Known(random, "created")} | P join request {Pick(random, "trust", "check", "person")}"
        );
        for (int verbs = 0; verbs < 8; verbs++)
        {
            int verb = random.Next(TrayVerbs);
            for (int times = Times(random); times > 0; times--)
            {
                yield return TrayLine(random, verb, name);
            }
        }
    }

    private static string TrayLine(Random random, int verb, string name) =>
        verb switch
        {
            0 => $"roll {LargestRoll}",
            1 => $"roll hidden {LargestRoll}",
            2 => $"once t{random.Next()}{new string('x', 50)} move {new string('é', 990)}",
            3 => $"history request {random.Next(1, 200)}",
            4 => $"{Pick(random, "unhide", "secret request")} {random.Next(1, 200)}",
            5 => $"{Pick(random, "pledge", "reveal")} {random.Next(1, 20)} {random.NextInt64():X64}",
            6 => $"deck d{random.Next(100)} {Pick(random, "1000", "52", "2")}",
            7 => $"deck d 1000\r\nturn d 20\r\ndeal d {name} 20\r\nshow d #21\r\ndiscard d #22\r\naudit d",
            8 => $"seal s{random.Next(50)} {name} t{random.Next(20)} = {new string('x', 900)}",
            9 => $"sealed s{random.Next(50)} {random.NextInt64():X64} t1\r\nunseal s1 {1:X64} x\r\ndrop s2",
            _ => Pick(random, "lock", "unlock", "join request check", "join request trust", "handover t1", "remove t1"),
        };

    private IEnumerable<byte[]> TrayRequests(Random random)
    {
        string tray = Known(random, "\"game\":");
        string ledger = Known(random, "\"id\":");
        var (start, body) = Pick(
            random,
            ("POST /trays", "{}"),
            ($"POST /trays/{Pick(random, tray, Known(random, "created"))}/members", "{}"),
            ($"POST /trays/{tray}/rolls", $$"""{"dice":"{{LargestRoll}}"}"""),
            ($"POST /trays/{tray}/entries", $$"""{"command":"move {{new string('x', 1900)}}"}"""),
            ($"GET /trays/{tray}/qr.svg", ""),
            ($"GET /ledgers/{ledger}", ""),
            ($"GET /ledgers/{ledger}/{random.Next(1, 9)}", ""),
            ("GET /openapi/v1.json", "")
        );
        string headers = $"Accept: text/html\r\nFairdice-Key: {Known(random, "\"key\":")}\r\n";
        yield return Request($"POST /trays/{tray}/members", "{}", headers);
        for (int times = Times(random); times > 0; times--)
        {
            yield return Request(start, body, headers);
        }
    }

    private IEnumerable<string> Typing(Random random)
    {
        for (int verbs = 0; verbs < 8; verbs++)
        {
            yield return Pick(random, $"play {Pick(random, Games)}", $"join {Known(random, "created")}");
            string line = Pick(
                random,
                $"say {new string('字', 300)}",
                $"roll {LargestRoll}",
                "roll pick:1:1000000",
                $"play story grammar={Known(random, "grammar stored")}\r\n1",
                $"{Pick(random, "play", "new")} {Pick(random, Games)}",
                $"watch {Known(random, "created")}",
                $"name n{random.Next()}",
                $"login g{random.Next(20)} secret",
                "back one two three four",
                "leave\r\nagain",
                $"width {Pick(random, 20, 1000)}\r\nlook",
                Pick(
                    random,
                    "help",
                    "list",
                    "who",
                    "history",
                    "receipt",
                    "games",
                    "start",
                    "1",
                    "colour on",
                    "pictures off"
                )
            );
            for (int times = Times(random); times > 0; times--)
            {
                yield return line;
            }
        }
    }

    private IEnumerable<byte[]> Requests(Random random)
    {
        string start = Pick(random, $"GET /receipts/{Known(random, "receipt id")}", "GET /metrics", "GET /", "GET /id");
        return Enumerable.Repeat(Request(start), Times(random));
    }

    private IEnumerable<string> RoomMessages(Random random) =>
        Enumerable.Repeat($"\"{new string('x', Pick(random, 10, 4000, 60_000))}\"", Times(random));

    private IEnumerable<string> BayeuxMessages(Random random)
    {
        yield return """[{"channel":"/meta/handshake","version":"1.0","supportedConnectionTypes":["websocket","long-polling"]}]""";
        string client = $"\"clientId\":\"{Known(random, "\"clientId\":")}\"";
        int verb = random.Next(3);
        for (int times = Times(random); times > 0; times--)
        {
            yield return verb switch
            {
                0 =>
                    $$"""[{"channel":"/meta/subscribe",{{client}},"subscription":"{{Pick(random, "/**", $"/a/{new string('x', 900)}{times}")}}"}]""",
                1 =>
                    $$"""[{"channel":"/a",{{client}},"id":"{{times}}","data":"{{new string('x', Pick(random, 100, 50 * scale, 400 * scale))}}"}]""",
                _ => $$"""[{"channel":"/meta/connect",{{client}},"connectionType":"long-polling"}]""",
            };
        }
    }

    private IEnumerable<byte[]> Packets(Random random)
    {
        // Join, pair and rejoin, and then noise.
        yield return [Pick<byte>(random, 0x44, 0x22, 0x33)];
        byte[] noise = new byte[Times(random) * 16];
        random.NextBytes(noise);
        yield return noise;
    }

    private IEnumerable<byte[]> Take5Messages(Random random)
    {
        string message = Pick(
            random,
            """{"type":"play_response","data":{"face":1,"bull":1}}""",
            """{"type":"choose_response","data":"A"}""",
            $"{{\"type\":\"{new string('x', 9000)}"
        );
        return Enumerable
            .Repeat(message, Times(random))
            .Prepend("""{"type":"register_request","data":null}""")
            .Select(Encoding.UTF8.GetBytes);
    }

    /// <summary>Goes on until the server slows it down or cuts it off, and leaves the connection open.</summary>
    private async Task SendAsync(string door, IEnumerable<byte[]> messages, bool reads)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp)
        {
            ReceiveBufferSize = reads ? 65_536 : 4096,
            SendBufferSize = 65_536,
        };
        _sockets.Enqueue(socket);
        if (_sockets.Count > MostConnections && _sockets.TryDequeue(out var oldest))
        {
            oldest.Dispose();
        }

        try
        {
            await socket.ConnectAsync(addressOf(door));
            _ = reads ? LearnAsync(socket) : Task.CompletedTask;
            foreach (byte[] message in messages)
            {
                using var patience = new CancellationTokenSource(LongestSend);
                await socket.SendAsync(message, patience.Token);
            }
        }
        catch (Exception problem) when (IsEnd(problem))
        {
            // The next connection tries something else.
        }
    }

    private async Task LearnAsync(Socket socket)
    {
        byte[] buffer = new byte[65_536];
        try
        {
            while (await socket.ReceiveAsync(buffer, _ended.Token) is > 0 and var count)
            {
                foreach (Match found in WorthLearning().Matches(Encoding.ASCII.GetString(buffer, 0, count)))
                {
                    Learn(found);
                }
            }
        }
        catch (Exception problem) when (IsEnd(problem))
        {
            // It has heard all that it will.
        }
    }

    private void Learn(Match found)
    {
        const int Remembered = 50;
        if (!found.Groups[1].Success)
        {
            Interlocked.Increment(ref _refusals);
            return;
        }

        string kind = found.Groups[1].Value.StartsWith("welcome", StringComparison.Ordinal)
            ? "welcome"
            : found.Groups[1].Value;
        string value = found.Groups[2].Value;
        _learnt.AddOrUpdate(kind, [value], (_, known) => [value, .. known.Take(Remembered)]);
    }

    private static bool IsEnd(Exception problem) =>
        problem is SocketException or OperationCanceledException or ObjectDisposedException;
}

using System.Text.Json.Nodes;

namespace Fairdice.Host.Tests.Take5;

/// <summary>A client of the JSON door that plays its lowest card and takes stack A.</summary>
internal sealed class JsonClient(RawClient raw) : IDisposable
{
    private List<JsonNode> _hand = [];

    public RawClient Raw => raw;

    /// <summary>Every line so far, marked <c>&gt;</c> or <c>&lt;</c>.</summary>
    public List<string> Transcript { get; } = [];

    public JsonNode Registration { get; private set; } = null!;

    public int Seat => (int)Registration["id"]!;

    public IReadOnlyList<JsonNode> Hand => _hand;

    public static async Task<JsonClient> ConnectAsync(TestServer server) =>
        new(await RawClient.ConnectAsync(server.AddressOf("take5")));

    public static async Task<JsonClient> RegisterAsync(TestServer server, string data = "null")
    {
        var client = await ConnectAsync(server);
        await client.SendAsync("register_request", data);
        return client;
    }

    /// <summary>Registers, and waits until the server has dealt with that, though the table may not be full.</summary>
    public static async Task<JsonClient> SeatAsync(TestServer server, string data = "null")
    {
        var client = await RegisterAsync(server, data);
        await client.Raw.SendAsync("{}");
        Assert.Contains("needs a type", await client.Raw.ReadAsync(), StringComparison.Ordinal);
        return client;
    }

    public Task SendAsync(string type, object data) =>
        SendLineAsync($$"""{"type":"{{type}}","data":{{(data as JsonNode)?.ToJsonString() ?? data}}}""");

    public Task SendLineAsync(string line)
    {
        Transcript.Add($"> {line}");
        return raw.SendAsync(line);
    }

    /// <summary>The next message, which must have this type.</summary>
    public async Task<JsonNode> ExpectAsync(string type)
    {
        var (found, data) = await ReadAsync();
        Assert.True(found == type, $"Expected {type}, but got {Transcript[^1]}");
        return data;
    }

    public async Task<string> ExpectErrorAsync() => (string)(await ExpectAsync("error"))["code"]!;

    public async Task<JsonNode> ReadUntilAsync(string type, bool plays = false)
    {
        while (true)
        {
            var (found, data) = await ReadAsync();
            if (found == type)
            {
                return data;
            }

            Assert.True(found != "error", Transcript[^1]);
            if (plays && found is "play_request" or "choose_request")
            {
                await (
                    found == "play_request"
                        ? SendAsync("play_response", _hand[0])
                        : SendAsync("choose_response", "\"A\"")
                );
            }
        }
    }

    public Task<JsonNode> PlayAsync() => ReadUntilAsync("game_over", plays: true);

    public void Dispose() => raw.Dispose();

    private async Task<(string Type, JsonNode Data)> ReadAsync()
    {
        string line = await raw.ReadAsync()
            ?? throw new EndOfStreamException(string.Join('\n', Transcript.TakeLast(10)));
        Transcript.Add($"< {line}");
        var message = JsonNode.Parse(line)!;
        var (type, data) = ((string)message["type"]!, message["data"]!);
        Registration = type == "register_response" ? data : Registration;
        _hand = type == "deal" ? [.. data.AsArray().Select(card => card!)] : _hand;
        if (type == "played")
        {
            var own = data.AsArray().Single(played => (int)played!["id"]! == Seat)!["card"];
            Assert.Equal(1, _hand.RemoveAll(card => JsonNode.DeepEquals(card, own)));
        }

        return (type, data);
    }
}

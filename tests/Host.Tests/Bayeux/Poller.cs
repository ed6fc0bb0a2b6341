using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fairdice.Host.Tests.Bayeux;

/// <summary>A Bayeux client by long polling, which does only what it is told.</summary>
internal sealed class Poller(TestServer server) : IDisposable
{
    public const string Handshake =
        """{"channel":"/meta/handshake","version":"1.0","supportedConnectionTypes":["long-polling"]}""";

    private static readonly JsonSerializerOptions Deep = new() { MaxDepth = 5000 };

    private readonly HttpClient _http = new() { BaseAddress = server.Http, Timeout = Patience.Limit };
    private int _sent;

    public string Id { get; private set; } = "";

    public static async Task<Poller> StartAsync(TestServer server, params string[] subscriptions)
    {
        var poller = new Poller(server);
        poller.Id = (string)(await poller.AskAsync(Handshake))[0]!["clientId"]!;
        foreach (string subscription in subscriptions)
        {
            Assert.Null(
                (await poller.SendAsync("/meta/subscribe", new() { ["subscription"] = subscription }))["error"]
            );
        }

        return poller;
    }

    public async Task<(int Status, string Body)> PostAsync(byte[] body)
    {
        using var response = await _http.PostAsync("/faye", new ByteArrayContent(body));
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<JsonArray> AskAsync(string request) =>
        JsonNode
            .Parse(
                (await PostAsync(Encoding.UTF8.GetBytes(request))).Body,
                null,
                new JsonDocumentOptions { MaxDepth = Deep.MaxDepth }
            )!
            .AsArray();

    /// <summary>Gives the reply.</summary>
    public async Task<JsonNode> SendAsync(string channel, JsonObject? message = null)
    {
        message ??= [];
        (message["channel"], message["clientId"], message["id"]) = (channel, Id, $"{++_sent}");
        return (await AskAsync(message.ToJsonString(Deep)))[0]!;
    }

    /// <summary>Gives the error, if there is one.</summary>
    public async Task<string?> PublishAsync(string channel, JsonNode data) =>
        (string?)(await SendAsync(channel, new() { ["data"] = data.DeepClone() }))["error"];

    /// <summary>The deliveries that wait or, if it may be held, the next to come.</summary>
    public async Task<List<JsonNode>> PollAsync(bool mayHold = false)
    {
        var answer = await AskAsync(
            $$"""{"channel":"/meta/connect","clientId":"{{Id}}","connectionType":"long-polling"{{(mayHold ? "" : ""","advice":{"timeout":0}""")}}}"""
        );
        Assert.Null(answer[0]!["error"]);
        return [.. answer.Skip(1).OfType<JsonNode>()];
    }

    public void Dispose() => _http.Dispose();
}

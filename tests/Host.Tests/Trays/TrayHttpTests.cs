using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace Fairdice.Host.Tests.Trays;

public sealed class TrayHttpTests : IAsyncLifetime, IDisposable
{
    private readonly HttpClient _http = new();
    private TestServer _server = null!;
    private JsonNode _tray = null!;

    private string Game => (string)_tray["game"]!;

    private string Id => (string)_tray["id"]!;

    public async Task InitializeAsync()
    {
        _server = await TestServer.StartAsync();
        (_, _tray) = await PostAsync("/trays", """{"name": "bot"}""", key: null);
    }

    public async Task DisposeAsync() => await _server.DisposeAsync();

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task A_retry_never_rolls_twice_even_at_the_same_time_or_after_a_restart()
    {
        var tries = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => RollAsync("4d6kh3", "post-1")));
        await _server.RestartAsync();
        var (_, late) = await RollAsync("4D6 kh3", "\"post-1\"");

        Assert.All(tries, answer =>
            Assert.Equal(
                (HttpStatusCode.OK, late["summary"]!.ToString()),
                (answer.Status, answer.Body["summary"]!.ToString())
            )
        );
        Assert.Equal(HttpStatusCode.Forbidden, (await RollAsync("d4", "post-1")).Status);
        Assert.Equal(3, (int)(await RollAsync("d4")).Body["number"]!);
    }

    [Fact]
    public async Task A_checking_member_adds_a_secret()
    {
        await using var ann = await _server.ConnectClientAsync("ann");
        await ann.JoinTrayAsync(Game).InTime();

        var (_, roll) = await RollAsync("d20");

        Assert.Equal("""["server","ann"]""", roll["contributors"]!.ToJsonString());
    }

    [Fact]
    public async Task A_roll_that_still_waits_is_accepted_with_its_link_and_a_retry_finds_it_void()
    {
        (_, _tray) = await PostAsync("/trays", """{"deadline": 100}""", key: null);
        using var stalling = await _server.ConnectAsync();
        await stalling.AskAsync($"G {Game} | P join request check");
        var rolling = RollAsync("d20", "slow");
        await stalling.ReadUntilAsync("call 3");
        await stalling.AskAsync($"pledge 3 {new string('A', 64)}");

        await _server.AdvanceAsync(TimeSpan.FromSeconds(50));
        Assert.Equal(HttpStatusCode.Accepted, (await rolling).Status);
        await _server.AdvanceAsync(TimeSpan.FromSeconds(50));
        Assert.Equal("void", (string?)(await RollAsync("d20", "slow")).Body["state"]);
    }

    [Fact]
    public async Task A_hidden_roll_is_told_to_its_roller_alone_until_it_is_unhidden_and_its_link_outlives_the_tray()
    {
        var (_, roll) = await RollAsync("hidden d20 # ambush");
        string link = (string)roll["link"]!;
        Assert.Single(roll["results"]!.AsArray());
        Assert.DoesNotContain("ambush", await _http.GetStringAsync(link) + await GetPageAsync(link));

        await EnterAsync("unhide 2");
        await EnterAsync("close");
        await _server.AdvanceAsync(TimeSpan.FromDays(1));
        Assert.Equal(
            roll["results"]![0]!["value"]!.ToString(),
            JsonNode.Parse(await _http.GetStringAsync($"{link}.json"))!["totals"]![0]!["value"]!.ToString()
        );
    }

    [Fact]
    public async Task A_page_shows_a_label_as_text()
    {
        var (_, roll) = await RollAsync("d20 # <script>alert('1')</script> & \\\" = 20");

        string page = await GetPageAsync((string)roll["link"]!);

        Assert.Contains("&lt;script&gt;", page);
        Assert.DoesNotContain("<script", page);
    }

    [Fact]
    public async Task The_ledger_downloads_whole_or_in_part()
    {
        using var member = await _server.ConnectAsync();
        await member.AskAsync([$"G {Game} | P join request trust", .. Enumerable.Repeat("move on", 300)]);

        string[] all = (await _http.GetStringAsync((string)_tray["ledger"]!)).Split('\n');
        string[] part = (await _http.GetStringAsync($"{_tray["ledger"]}?from=249&to=252")).Split('\n');

        Assert.Equal(302 + 1, all.Length);
        Assert.Equal([.. all[248..252], ""], part);
    }

    [Theory]
    [InlineData("rolls", """{"dice": "2d6r1"}""", 400, "rr")]
    [InlineData("rolls", """{"dice": "99999999d6"}""", 400, "dice")]
    [InlineData("rolls", """{"dice": "d2\n0"}""", 400, "one line")]
    [InlineData("rolls", """{"die": "d20"}""", 400, "like")]
    [InlineData("rolls", """{"dice": null}""", 400, "like")]
    [InlineData("rolls", "dice=d20", 400, "JSON")]
    [InlineData("entries", """{"command": "say hi"}""", 400, "no entry")]
    [InlineData("entries", """{"command": "unlock"}""", 409, "not locked")]
    [InlineData("members", """{"name": "Zoë"}""", 400, "A-Z")]
    public async Task A_bad_request_is_told_why_and_uses_no_entry(string route, string body, int status, string why)
    {
        var (answered, problem) = await PostAsync($"/trays/{Game}/{route}", body, (string)_tray["key"]!);

        Assert.Equal(status, (int)answered);
        Assert.Contains(why, (string?)problem["detail"]);
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await _http.GetAsync(new Uri(_server.Http, $"/ledgers/{Id}/2"))).StatusCode
        );
    }

    [Fact]
    public async Task Only_a_member_rolls_and_only_a_tray_is_joined()
    {
        using var other = await _server.ConnectAsync();
        await other.AskAsync("new rolls game=plain");
        var (_, stranger) = await PostAsync("/trays", "", key: null);
        const string Roll = """{"dice": "d6"}""";

        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync($"/trays/{Game}/rolls", Roll, key: null)).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync($"/trays/{Game}/rolls", Roll, "0123")).Status);
        Assert.Equal(
            HttpStatusCode.Forbidden,
            (await PostAsync($"/trays/{Game}/rolls", Roll, (string)stranger["key"]!)).Status
        );
        Assert.Equal(HttpStatusCode.NotFound, (await PostAsync("/trays/plain/members", "", key: null)).Status);

        var (_, joined) = await PostAsync($"/trays/{Game}/members", "", (string)stranger["key"]!);
        Assert.Equal((Id, (string?)stranger["name"]), ((string?)joined["id"], (string?)joined["name"]));
        Assert.Equal(
            HttpStatusCode.OK,
            (await PostAsync($"/trays/{Game}/rolls", Roll, (string)stranger["key"]!)).Status
        );
        await EnterAsync("lock");
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync($"/trays/{Game}/members", "", key: null)).Status);
    }

    [Fact]
    public async Task A_server_with_a_password_shows_no_entry_without_it()
    {
        await using var guarded = await TestServer.StartAsync("password=pw");
        using var member = await guarded.ConnectAsync();
        var lines = await member.AskAsync("password pw", "new tray", "join request trust");
        string id = lines.Single(line => line.Contains("| P head 0 ", StringComparison.Ordinal)).Split(' ')[6][..32];

        foreach (string path in (string[])[$"/ledgers/{id}", $"/ledgers/{id}/1", $"/ledgers/{id}/1.json"])
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await _http.GetAsync(new Uri(guarded.Http, path))).StatusCode);
            Assert.Contains("join trust", await _http.GetStringAsync(new Uri(guarded.Http, $"{path}?password=pw")));
        }

        Assert.DoesNotContain("joins", await GetPageAsync($"{guarded.Http}ledgers/{id}/1"));
    }

    [Fact]
    public async Task The_description_has_every_route_of_the_spec_and_an_invitation_has_a_qr_code()
    {
        var description = JsonNode.Parse(await _http.GetStringAsync(new Uri(_server.Http, "/openapi/v1.json")))!;
        var routes = description["paths"]!
            .AsObject()
            .Select(path => path.Key.Replace("{game}", "GAME").Replace("{id}", "ID").Replace("{number}", "K"))
            .ToList();

        Assert.Equal(9, routes.Count);
        Assert.All(routes, route => Assert.Contains($" {route}` |", Repository.Read("spec/tray.md")));
        Assert.StartsWith("<svg", await _http.GetStringAsync(new Uri(_server.Http, $"/trays/{Game}/qr.svg")));
        Assert.Equal($"{_server.Http}#/table/{Game}", (string?)_tray["invitation"]);
    }

    [Fact]
    public async Task A_hand_is_given_to_its_holder_alone()
    {
        var (_, ben) = await PostAsync($"/trays/{Game}/members", """{"name": "ben"}""", key: null);
        var (_, outsider) = await PostAsync("/trays", "", key: null);
        await EnterAsync("deck main ace*3");
        await EnterAsync("deal main ben 2");

        Assert.Equal(
            ["ace", "ace"],
            (await HandOfAsync(ben))["cards"]!.AsArray().Select(card => (string?)card!["face"])
        );
        Assert.Empty((await HandOfAsync(_tray))["cards"]!.AsArray());
        Assert.Equal("not-allowed", (string?)(await HandOfAsync(outsider))["code"]);

        async Task<JsonNode> HandOfAsync(JsonNode member)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(_server.Http, $"/trays/{Game}/hand"));
            request.Headers.Add("Fairdice-Key", (string)member["key"]!);
            using var response = await _http.SendAsync(request).InTime();
            return JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
        }
    }

    [SkippableFact]
    public async Task The_manuals_curl_example_runs()
    {
        Array.ForEach(["curl", "jq"], program => OutsideProgram.Require(program));
        string script = Repository.PathOf("examples/tray-over-http.sh");

        var run = await OutsideProgram.RunAsync([
            OutsideProgram.Require("sh"),
            script,
            $"http://{_server.AddressOf("http")}",
        ]);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Matches(
            @"(?s)^\[2\] dicebot rolls .* = \d+ .*/ledgers/\w{32}/2\nroll 2d20kh1\+4 # Mira, to hit\n$",
            run.Out
        );
    }

    private Task<(HttpStatusCode Status, JsonNode Body)> RollAsync(string dice, string? tag = null) =>
        PostAsync($"/trays/{Game}/rolls", $$"""{"dice": "{{dice}}"}""", (string)_tray["key"]!, tag);

    private async Task EnterAsync(string command) =>
        Assert.Equal(
            HttpStatusCode.OK,
            (
                await PostAsync($"/trays/{Game}/entries", $$"""{"command": "{{command}}"}""", (string)_tray["key"]!)
            ).Status
        );

    private async Task<string> GetPageAsync(string link)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, link)
        {
            Headers = { { "Accept", "text/html,*/*;q=0.8" } },
        };
        using var response = await _http.SendAsync(request);
        Assert.Equal("text/html", response.Content.Headers.ContentType?.MediaType);
        return await response.Content.ReadAsStringAsync();
    }

    private async Task<(HttpStatusCode Status, JsonNode Body)> PostAsync(
        string path,
        string body,
        string? key,
        string? tag = null
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(_server.Http, path));
        request.Content = new StringContent(body, Encoding.UTF8, "application/x-www-form-urlencoded");
        foreach (
            var (header, value) in new[] { ("Fairdice-Key", key), ("Idempotency-Key", tag) }.Where(pair =>
                pair.Item2 is not null
            )
        )
        {
            request.Headers.Add(header, value);
        }

        using var response = await _http.SendAsync(request).InTime();
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!);
    }
}

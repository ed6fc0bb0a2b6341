using System.Net;
using System.Text.RegularExpressions;

namespace Fairdice.Page.Tests;

public sealed class ServingTests
{
    [Fact]
    public async Task The_page_and_all_that_it_names_are_served_without_the_password_and_under_a_strict_policy()
    {
        await using var server = await TestServer.StartAsync("password=pw");
        using var http = new HttpClient { BaseAddress = server.Http };
        var types = new Dictionary<Uri, string?>();
        for (var due = new Queue<Uri>([server.Http]); due.TryDequeue(out var address); )
        {
            using var response = await http.GetAsync(address);
            Assert.Equal((address, HttpStatusCode.OK), (address, response.StatusCode));
            Assert.StartsWith(
                "default-src 'none'; script-src 'self'; style-src 'self';",
                response.Headers.GetValues("Content-Security-Policy").Single()
            );
            types[address] = response.Content.Headers.ContentType?.MediaType;
            foreach (
                Match reference in Regex.Matches(
                    await response.Content.ReadAsStringAsync(),
                    "(?:href=\"|src=\"| from ')([^\"']+)"
                )
            )
            {
                var named = new Uri(address, reference.Groups[1].Value);
                Assert.True(server.Http.IsBaseOf(named), $"{address} names {named}");
                if (types.TryAdd(named, null))
                {
                    due.Enqueue(named);
                }
            }
        }

        Assert.Equal("text/javascript", types[new Uri(server.Http, "clients/js/index.js")]);
        Assert.Equal(["image/svg+xml", "text/css", "text/html", "text/javascript"], types.Values.Distinct().Order());
    }

    [Fact]
    public async Task A_file_that_the_browser_has_is_not_sent_again()
    {
        await using var server = await TestServer.StartAsync();
        using var http = new HttpClient { BaseAddress = server.Http };
        using var first = await http.GetAsync("page/ui/main.js");
        http.DefaultRequestHeaders.IfNoneMatch.Add(first.Headers.ETag!);

        Assert.Equal(HttpStatusCode.NotModified, (await http.GetAsync("page/ui/main.js")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync("page/ui/app.js")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync("page/ui/none.js")).StatusCode);
    }

    [Theory]
    [InlineData("index.js")]
    [InlineData("games/rolls.js")]
    [InlineData("package.json")]
    public async Task The_client_module_keeps_its_released_route(string file)
    {
        await using var server = await TestServer.StartAsync();
        using var http = new HttpClient { BaseAddress = server.Http };

        Assert.Equal(Repository.Read($"clients/js/{file}"), await http.GetStringAsync($"page/fairdice/{file}"));
    }
}

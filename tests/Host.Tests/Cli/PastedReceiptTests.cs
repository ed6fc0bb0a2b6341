using System.Text.Json.Nodes;

namespace Fairdice.Host.Tests.Cli;

/// <summary>A receipt that has been through a chat or an editor.</summary>
public sealed class PastedReceiptTests
{
    [Fact]
    public async Task A_Markdown_fence_is_read_past_and_a_missing_member_is_named()
    {
        using var folder = new TemporaryFolder();
        await using var server = await TestServer.StartAsync();
        using var client = await server.ConnectAsync();
        using var http = new HttpClient { BaseAddress = server.Http };
        string id = (await client.AskAsync("play dice")).Single(line => line.Contains("P receipt id"))[^32..];
        string receipt = await http.GetStringAsync($"/receipts/{id}");
        var partial = JsonNode.Parse(receipt)!.AsObject();
        partial.Remove("verdict");

        await File.WriteAllTextAsync(folder["fenced"], $"```json\r\n{receipt}\r\n```\r\n");
        await File.WriteAllTextAsync(folder["partial"], partial.ToJsonString());

        Assert.Equal(0, (await CommandRun.OfAsync("verify", folder["fenced"])).ExitCode);
        Assert.Matches(
            "is not a receipt: [a-z ]*`verdict`[a-z ]*.\n$",
            (await CommandRun.OfAsync("verify", folder["partial"])).Error
        );
    }
}

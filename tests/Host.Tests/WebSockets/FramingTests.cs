using System.Net.Sockets;

namespace Fairdice.Host.Tests.WebSockets;

/// <summary>
/// What RFC 6455 asks of every WebSocket of the server, tried with frames that no stock client sends.
/// </summary>
public sealed class FramingTests
{
    private const string Close1007 = "880203EF";

    [Theory]
    [InlineData("/ws")]
    [InlineData("/g/r")]
    [InlineData("/faye")]
    public async Task Another_version_is_told_which_to_ask_for(string path)
    {
        await using var server = await TestServer.StartAsync();
        using var raw = await RawClient.ConnectAsync(server.AddressOf("http"));
        await ShakeHandsAsync(raw, path, version: 8);

        var answer = await raw.ReadUntilAsync("Sec-WebSocket-Version");
        Assert.Equal(("HTTP/1.1 426 Upgrade Required", "Sec-WebSocket-Version: 13"), (answer[0], answer[^1]));
    }

    [Theory]
    [InlineData("/ws", "61E282,", true)]
    [InlineData("/g/r", "61E282,", true)]
    [InlineData("/faye", "61E282,", true)]
    [InlineData("/g/r", "F0,9F,98,,", true)]
    [InlineData("/g/r", "F0,9F,98,80,", false)]
    [InlineData("/g/r", "61616161E2,82ACF09F9880C3A9,", false)]
    public async Task Text_that_ends_inside_a_character_gets_1007(string path, string fragments, bool isBroken)
    {
        await using var server = await TestServer.StartAsync();
        using var raw = await RawClient.ConnectAsync(server.AddressOf("http"));
        await ShakeHandsAsync(raw, path, version: 13);
        byte[][] payloads = [.. fragments.Split(',').Select(Convert.FromHexString)];
        await raw.SendAsync(Frame(0x01, payloads[0]));
        foreach (byte[] payload in payloads[1..^1])
        {
            await raw.SendAsync(Frame(0x00, payload));
        }

        await raw.SendAsync([.. Frame(0x80, payloads[^1]), .. Frame(0x88, [0x03, 0xE8])]);

        using var heard = new MemoryStream();
        await using var stream = new NetworkStream(raw.Socket);
        await stream.CopyToAsync(heard).InTime();
        Assert.EndsWith(isBroken ? Close1007 : "880203E8", Convert.ToHexString(heard.ToArray()));
    }

    // A mask of zeros leaves the payload as it is.
    private static byte[] Frame(byte kind, byte[] payload) =>
        [kind, (byte)(0x80 | payload.Length), 0, 0, 0, 0, .. payload];

    private static Task ShakeHandsAsync(RawClient raw, string path, int version) =>
        raw.SendAsync(
            $"GET {path} HTTP/1.1",
            "Host: test",
            "Connection: Upgrade",
            "Upgrade: websocket",
            $"Sec-WebSocket-Version: {version}",
            "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
            ""
        );
}

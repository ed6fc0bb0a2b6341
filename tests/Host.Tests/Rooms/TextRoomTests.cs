namespace Fairdice.Host.Tests.Rooms;

public sealed class TextRoomTests
{
    [Fact]
    public Task A_connection_enters_rooms_sends_and_parts() =>
        Verify(
            Scenario.RunAsync(
                """
                ann> send 1
                ann> room
                ann> room two words
                ann> room chess/1
                bob> ROOM chess/1
                bob> send {"move":  "e2 e4"}
                ann> send good luck
                ann> send
                ann> room lobby
                ann> room third
                ann> send "to nobody"
                ann> room chess/1
                ann> send request
                ann> part nowhere
                ann> part
                bob> send "to nobody"
                ann> help rooms
                """,
                "max-rooms-per-connection=2"
            )
        );

    [Theory]
    [InlineData("send ")]
    [InlineData("\uFEFF  SEND \t ")]
    public async Task Only_send_may_be_long_and_only_up_to_the_limit_of_a_message(string verb)
    {
        await using var server = await TestServer.StartAsync();
        using var ann = await server.ConnectAsync();
        using var bob = await server.ConnectAsync();
        await ann.AskAsync("room r");
        await bob.AskAsync("room r");
        await ann.AskAsync();
        string longest = new('1', 61_440);

        var errors = await ann.AskAsync(verb + longest + "1", "say " + longest, verb + longest);

        Assert.Equal([true, true], errors.Select(line => line.StartsWith("error too-long", StringComparison.Ordinal)));
        Assert.EndsWith($"\"Body\":{longest}}}", Assert.Single(await bob.AskAsync()));
    }
}

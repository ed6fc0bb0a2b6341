using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Fairdice.Host.Tests.Docs;

public sealed class ExampleTests
{
    [Fact]
    public async Task The_host_and_both_players_see_one_fair_roll()
    {
        await using var server = await TestServer.StartAsync();
        var run = await OutsideProgram.RunAsync(
            OutsideProgram.Example("HostAndPlay"),
            ("FAIRDICE_SERVER", server.TextAddress)
        );
        Assert.Matches(
            @"^\w+ sees (\d+): Fair\s+\w+ sees \1: Fair\s+harry has receipt \w{32}\s+$",
            run.Out + run.Error
        );
    }

    [Fact]
    public async Task The_CSharp_bot_plays_a_house_bot()
    {
        await using var server = await TestServer.StartAsync();
        var run = await OutsideProgram.RunAsync(
            OutsideProgram.Example("RollBot"),
            ("FAIRDICE_SERVER", server.TextAddress)
        );
        Assert.StartsWith("Fair after", run.Out + run.Error);
    }

    [SkippableFact]
    public async Task The_Python_bot_plays_the_CSharp_bot()
    {
        string python = OutsideProgram.Require("python3");
        await using var server = await TestServer.StartAsync();
        await using var maker = await server.ConnectClientAsync("maker");
        (string, string)[] variables =
        [
            ("FAIRDICE_SERVER", server.TextAddress),
            ("FAIRDICE_GAME", await maker.NewTableAsync("rolls")),
        ];

        var runs = await Task.WhenAll(
            OutsideProgram.RunAsync([python, Repository.PathOf("examples/roll_bot.py")], variables),
            OutsideProgram.RunAsync(OutsideProgram.Example("RollBot"), variables)
        );

        Assert.All(runs, run => Assert.Equal((0, ""), (run.ExitCode, run.Error)));
        Assert.Matches(@"(?s)rolled 2d6: \d \d.*finish fair", runs[0].Out);
    }

    [SkippableFact]
    public async Task The_Python_bot_catches_a_changed_value()
    {
        string python = OutsideProgram.Require("python3");
        await using var server = await TestServer.StartAsync();
        using var liar = new TcpListener(IPAddress.Loopback, 0);
        liar.Start();
        var running = OutsideProgram.RunAsync(
            [python, Repository.PathOf("examples/roll_bot.py")],
            ("FAIRDICE_SERVER", liar.LocalEndpoint.ToString()!)
        );

        var socket = await liar.AcceptSocketAsync().InTime();
        using var bot = new RawClient(socket, new NetworkStream(socket, ownsSocket: true));
        using var honest = await server.ConnectAsync();
        _ = CarryAsync(bot, honest, line => line);
        _ = CarryAsync(honest, bot, line => Regex.Replace(line, @"(rolled 3) \d", "$1 7"));

        Assert.Equal("Fraud by the server: wrong values", (await running).Error.Trim());
    }

    private static async Task CarryAsync(RawClient from, RawClient to, Func<string, string> change)
    {
        while (await from.ReadAsync() is { } line)
        {
            await to.SendAsync(change(line));
        }
    }
}

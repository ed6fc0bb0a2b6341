using Fairdice.ClientLib;
using Fairdice.ClientLib.Story;
using Fairdice.Engine;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Releases;

/// <summary>Nothing in tests/fixtures ever changes. A release that stores something new adds a folder, with WRITE_FIXTURE=NAME.</summary>
public sealed class FixtureTests
{
    public static TheoryData<string> Released =>
        [.. Directory.GetDirectories(Repository.PathOf("tests/fixtures")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Released))]
    public Task What_a_release_stored_opens_resumes_and_verifies(string release) =>
        CheckAsync(Repository.PathOf($"tests/fixtures/{release}"));

    [Fact]
    public async Task So_does_what_this_build_stores()
    {
        using var scratch = new TemporaryFolder();
        string folder = Environment.GetEnvironmentVariable("WRITE_FIXTURE") is { } name
            ? Repository.PathOf($"tests/fixtures/{name}")
            : scratch["fixture"];
        Assert.False(Directory.Exists(folder));
        await Fixture.WriteAsync(folder);
        await CheckAsync(folder);
    }

    private static async Task CheckAsync(string fixture)
    {
        using var copy = new TemporaryFolder();
        Fixture.CopyData(Path.Combine(fixture, "data"), copy["data"]);
        Array.ForEach(["ann.json", "bob.json"], name => File.Copy(Path.Combine(fixture, name), copy[name]));
        await using var server = await TestServer.StartAsync($"data={copy["data"]}");
        await using var ann = await Fixture.ConnectAsync(server, "ann", copy[""]);
        await using var bob = await Fixture.ConnectAsync(server, "bob", copy[""]);
        string[] games =
        [
            .. Directory
                .GetFiles(Path.Combine(fixture, "receipts"))
                .Select(path => Path.GetFileNameWithoutExtension(path))
                .Order(),
        ];
        Assert.Equal(games, ann.UnfinishedGames.Order());
        foreach (string game in games)
        {
            byte[] receipt = await File.ReadAllBytesAsync(Path.Combine(fixture, "receipts", $"{game}.json"));
            var report = ReceiptVerifier.Verify(receipt, ann.ServerKey);
            Assert.True(report.IsFair, game);
            Assert.Equal(receipt, await ann.GetReceiptAsync(report.Receipt.Id));

            // The clients hold each replay against what their state files say they saw, so a table that came back changed is fraud.
            var results = await Task.WhenAll(
                Fixture.PlayAsync(ann, game, Fixture.BotFor(game)),
                Fixture.PlayAsync(bob, game, Fixture.BotFor(game))
            );
            Assert.All(results, result => Assert.Equal(Verdict.Fair, result.Verdict));
        }

        await TrayFixture.CheckAsync(server, fixture, copy[""]);
        Assert.Equal(
            Fixture.Grammar,
            await ann.GetGrammarAsync((await ann.ListGrammarsAsync()).Single(grammar => grammar.Title == "Kept").Hash)
        );
        await using var bobElsewhere = await FairdiceClient
            .ConnectAsync(
                new ClientOptions
                {
                    Server = server.TextAddress,
                    Name = "bob",
                    Secret = Fixture.BobsSecret,
                }
            )
            .InTime();
    }
}

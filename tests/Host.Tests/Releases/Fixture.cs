using Fairdice.ClientLib;
using Fairdice.ClientLib.Story;
using Fairdice.Engine;
using Fairdice.Engine.Games;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Tests.Releases;

/// <summary>
/// What users may have stored with one release: a data folder with a live table of each game, its players' state files,
/// and receipts.
/// </summary>
internal static class Fixture
{
    public const string Grammar = "title {Kept}\n@start => {Go {left|right}.}\n";
    public const string BobsSecret = "a secret of bob's";

    public static Task<FairdiceClient> ConnectAsync(TestServer server, string name, string folder) =>
        FairdiceClient
            .ConnectAsync(
                new ClientOptions
                {
                    Server = server.TextAddress,
                    Name = name,
                    Secret = name == "bob" ? BobsSecret : null,
                    StateFile = Path.Combine(folder, $"{name}.json"),
                }
            )
            .InTime();

    public static async Task<TableResult> PlayAsync(FairdiceClient client, string game, Bot? bot) =>
        await (await client.JoinAsync(game, new JoinOptions { Bot = bot })).WaitForResultAsync().InTime();

    public static Bot? BotFor(string rules) => GameCatalog.Find(rules)?.HouseBots[0].Create();

    public static void CopyData(string from, string to)
    {
        Directory.CreateDirectory(to);
        Array.ForEach([DataFolder.DatabaseName, DataFolder.KeyName], name =>
            File.Copy(Path.Combine(from, name), Path.Combine(to, name))
        );
    }

    /// <summary>Makes today's fixture. Each live table is named after its game.</summary>
    public static async Task WriteAsync(string folder)
    {
        Directory.CreateDirectory(Path.Combine(folder, "receipts"));
        await using var server = await TestServer.StartAsync();
        await using (var ann = await ConnectAsync(server, "ann", folder))
        await using (var bob = await ConnectAsync(server, "bob", folder))
        {
            await ann.PublishGrammarAsync(Grammar);
            foreach (string rules in GameCatalog.All.Select(kind => kind.Name).Prepend(GameCatalog.Dice))
            {
                string finished = await ann.NewTableAsync(rules, $"size=2 {SmallGames.TermsOf(rules)}");
                var results = await Task.WhenAll(
                    PlayAsync(ann, finished, BotFor(rules)),
                    PlayAsync(bob, finished, BotFor(rules))
                );
                await File.WriteAllBytesAsync(
                    Path.Combine(folder, "receipts", $"{rules}.json"),
                    results[0].ReceiptFile
                );

                await ann.NewTableAsync(rules, $"game={rules} size=2 {SmallGames.TermsOf(rules)}");
                await ann.JoinAsync(rules, new JoinOptions { Bot = BotFor(rules) });
                if (BotFor(rules) is { } bot)
                {
                    await Assert.ThrowsAsync<NotSupportedException>(() =>
                        PlayAsync(bob, rules, new CrashesAtItsSecondMove(bot))
                    );
                }
            }
        }

        await TrayFixture.WriteAsync(server, folder);
        Assert.Equal(
            0,
            (await CommandRun.OfAsync(["backup", Path.Combine(folder, "data"), "--data", server.DataPath])).ExitCode
        );
        // A fixture stands for a folder that was upgraded in place, so its tables must go on.
        await CommandRun.OfAsync("restored", "--moved", "--data", Path.Combine(folder, "data"));
        Directory.GetFiles(folder, "*lock", SearchOption.AllDirectories).ToList().ForEach(File.Delete);
    }

    private sealed class CrashesAtItsSecondMove(Bot bot) : Bot<GameView>
    {
        private int _moves;

        public override string ChooseMove(GameView view) =>
            ++_moves == 2 ? throw new NotSupportedException() : bot.Choose(view);
    }
}

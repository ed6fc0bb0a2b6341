using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Operations;

/// <summary>Copies of a data folder, and folders that have lost something.</summary>
public sealed class RestoreTests
{
    private const string Ending = "finish fail the server was restored from a backup";

    /// <summary>Leaves ann at the table r1, and gives her key.</summary>
    public static async Task<string> OpenTableAsync(string flags)
    {
        await using var server = await TestServer.StartAsync(flags);
        using var ann = await server.ConnectAsync();
        string key = await ann.LoginAsync("ann");
        await ann.AskAsync("play rolls game=r1", "roll d1000");
        return key;
    }

    /// <summary>Whether r1 rolls again. If not, it must have ended as a restored table.</summary>
    public static async Task<bool> GoesOnAsync(string flags, string key)
    {
        await using var server = await TestServer.StartAsync(flags);
        using var ann = await server.ConnectAsync();
        string replay = string.Join('\n', await ann.AskAsync($"rejoin {key}"));
        bool rolls = (await ann.AskAsync("G r1 | P roll d6")).Exists(line =>
            line.Contains("P rolled", StringComparison.Ordinal)
        );
        Assert.NotEqual(rolls, replay.Contains(Ending, StringComparison.Ordinal));
        return rolls;
    }

    [Fact]
    public async Task A_backup_keeps_the_key_and_the_past_but_never_rolls_its_open_tables_again()
    {
        using var folder = new TemporaryFolder();
        await using var server = await TestServer.StartAsync();
        using var client = await server.ConnectAsync();
        string hello = (await client.AskAsync())[0];
        string key = await client.LoginAsync("ann");
        string rolled = (await client.AskAsync("new rolls size=1 game=r1", "join request trust", "roll d20")).Last(
            line => line.Contains("P rolled")
        );

        Assert.Equal(0, (await CommandRun.OfAsync("backup", folder["copy"], "--data", server.DataPath)).ExitCode);
        Assert.Contains(
            "is not empty",
            (await CommandRun.OfAsync("backup", folder["copy"], "--data", server.DataPath)).Error
        );

        await using var restored = await TestServer.StartAsync($"data={folder["copy"]}");
        using var again = await restored.ConnectAsync();
        var replay = await again.AskAsync($"rejoin {key}");
        Assert.Superset(new HashSet<string> { hello, rolled }, replay.ToHashSet());
        Assert.Contains(replay, line => line.Contains(Ending));
        Assert.Contains("is a restored copy", restored.Log);

        await using var auditor = await restored.ConnectClientAsync("auditor");
        var report = ReceiptVerifier.Verify(
            await auditor.GetReceiptAsync(replay.Single(line => line.Contains("receipt id"))[^32..])
        );
        Assert.All(report.Checks, check => Assert.True(check.Passed, check.Name));
        Assert.Equal((Verdict.Fail, 1), (report.Receipt.Verdict, report.Receipt.Draws!.Count));
    }

    [Fact]
    public async Task A_restored_tray_signs_no_second_entry_under_a_number_that_the_original_has_used()
    {
        using var folder = new TemporaryFolder();
        await using var server = await TestServer.StartAsync();
        using var ann = await server.ConnectAsync();
        string key = await ann.LoginAsync("ann");
        var opened = await ann.AskAsync("new tray game=t", "join request trust", "roll d20");
        string ledger =
            $"ledgers/{SharedText.IdOf(opened.Single(line => line.Contains("P seed"))[^SharedText.Length..])}";
        await CommandRun.OfAsync("backup", folder["copy"], "--data", server.DataPath);
        await ann.AskAsync("roll d100");

        await using var restored = await TestServer.StartAsync($"data={folder["copy"]}");
        using var again = await restored.ConnectAsync();
        var heard = await again.AskAsync($"rejoin {key}", "G t | P roll d6");
        var compared = await CommandRun.OfAsync("verify", $"{server.Http}{ledger}", $"{restored.Http}{ledger}");

        Assert.Contains(heard, line => line.Contains(Ending));
        Assert.True(compared.ExitCode == 0, compared.Out + compared.Error);
    }

    [Fact]
    public async Task A_restored_table_that_nobody_visits_does_not_end_fair_at_its_deadline()
    {
        using var folder = new TemporaryFolder();
        await OpenTableAsync($"data={folder["data"]}");
        await CommandRun.OfAsync("backup", folder["copy"], "--data", folder["data"]);

        await using var restored = await TestServer.StartAsync($"data={folder["copy"]}");
        await restored.AdvanceAsync(TimeSpan.FromDays(2));
        using var visitor = await restored.ConnectAsync();
        await visitor.AskAsync("watch r1");

        Assert.Contains("Table r1 ended fail (the server was restored", restored.Log);
    }

    [Fact]
    public async Task Tables_that_a_restored_server_opens_itself_survive_its_restarts()
    {
        using var folder = new TemporaryFolder();
        await (await TestServer.StartAsync($"data={folder["data"]}")).DisposeAsync();
        await CommandRun.OfAsync("backup", folder["copy"], "--data", folder["data"]);

        Assert.True(await GoesOnAsync($"data={folder["copy"]}", await OpenTableAsync($"data={folder["copy"]}")));
    }

    [Fact]
    public async Task The_operator_can_say_what_the_server_cannot_tell_of_a_copy()
    {
        using var folder = new TemporaryFolder();
        string key = await OpenTableAsync($"data={folder["data"]}");
        await CommandRun.OfAsync("backup", folder["moved"], "--data", folder["data"]);

        await CommandRun.OfAsync("restored", "--data", folder["data"]);
        await CommandRun.OfAsync("restored", "--moved", "--data", folder["moved"]);

        Assert.False(await GoesOnAsync($"data={folder["data"]}", key));
        Assert.True(await GoesOnAsync($"data={folder["moved"]}", key));
    }

    [Theory]
    [InlineData(DataFolder.KeyName, "is missing beside its database")]
    [InlineData(DataFolder.DatabaseName, "is an empty file")]
    public async Task A_folder_that_has_lost_half_of_itself_is_neither_served_nor_backed_up(string lost, string reason)
    {
        using var folder = new TemporaryFolder();
        await OpenTableAsync($"data={folder["data"]}");
        string path = Path.Combine(folder["data"], lost);
        File.Delete(path);
        if (lost == DataFolder.DatabaseName)
        {
            await File.WriteAllBytesAsync(path, []);
        }

        CommandRun[] runs =
        [
            await CommandRun.OfAsync("serve", "--port", "0", "--data", folder["data"]),
            await CommandRun.OfAsync("backup", folder["copy"], "--data", folder["data"]),
        ];

        Assert.All(runs, run => Assert.Equal((1, true), (run.ExitCode, run.Error.Contains(reason))));
        Assert.False(new FileInfo(path) is { Exists: true, Length: > 0 });
    }

    [SkippableFact]
    public async Task A_start_on_a_full_disk_says_so()
    {
        Skip.IfNot(File.Exists("/dev/full"), "This needs /dev/full.");
        using var folder = new TemporaryFolder();
        File.CreateSymbolicLink(folder[$"{DataFolder.KeyName}.new"], "/dev/full");

        var run = await CommandRun.OfAsync("serve", "--port", "0", "--data", folder.Path);

        Assert.Contains(
            "the disk is full",
            Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        );
    }
}

using System.Net;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Fairdice.Host.Storage.Sqlite;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Operations;

public sealed class StorageFaultTests
{
    [Fact]
    public async Task A_failing_disk_refuses_new_work_and_loses_nothing()
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1");
        using var scenario = new Scenario(server);
        using var http = new HttpClient { BaseAddress = server.Http };
        var recovered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        server.Services.GetRequiredService<Journal>().Recovered += recovered.SetResult;
        using var database = SqliteSchema.Connect(
            Path.Combine(server.DataPath, DataFolder.DatabaseName),
            SqliteOpenMode.ReadWrite
        );

        string transcript = await scenario.PlayAsync(
            "ann> login ann\nann> play rolls deadline=10 hold=10\nann> roll d6"
        );
        database.Scalar(
            "CREATE TRIGGER full_disk BEFORE INSERT ON journal BEGIN SELECT RAISE(FAIL, 'database or disk is full'); END"
        );
        transcript += await scenario.PlayAsync(
            "; the disk fails\nann> roll d8\nann> roll d10\nben> login ben\nann> new rolls\n@ wait 60"
        );
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.GetAsync("/healthz")).StatusCode);

        database.Scalar("DROP TRIGGER full_disk");
        await recovered.Task.InTime();
        transcript += await scenario.PlayAsync(
            "; the disk works again\n@ wait 9\nann> roll d12\n@ restart 0\nann2> rejoin {key}"
        );
        await Verify(transcript);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 99", "is from a newer Fairdice")]
    [InlineData("PRAGMA application_id = 1", "is not a Fairdice database")]
    [InlineData("header", "is damaged")]
    [InlineData("pages", "is damaged")]
    public async Task A_damaged_or_newer_database_is_refused_untouched(string damage, string reason)
    {
        using var folder = new TemporaryFolder();
        await using (var server = await TestServer.StartAsync($"data={folder.Path}"))
        {
            using var client = await server.ConnectAsync();
            await client.AskAsync("play rolls", "roll d6");
        }

        string path = folder[DataFolder.DatabaseName];
        if (damage is "header" or "pages")
        {
            await using var file = File.OpenWrite(path);
            file.Position = damage == "header" ? 0 : 4096;
            file.Write(Enumerable.Repeat((byte)0xAB, 6000).ToArray());
        }
        else
        {
            using var database = SqliteSchema.Connect(path, SqliteOpenMode.ReadWrite);
            database.Scalar(damage);
        }

        byte[] before = await File.ReadAllBytesAsync(path);
        var run = await CommandRun.OfAsync("serve", "--port", "0", "--data", folder.Path);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(reason, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Equal(before, await File.ReadAllBytesAsync(path));
    }

    [Fact]
    public async Task The_data_folder_is_its_owners_alone()
    {
        await using var server = await TestServer.StartAsync();
        foreach (string path in Directory.GetFiles(server.DataPath).Append(server.DataPath))
        {
            Assert.True(
                OperatingSystem.IsWindows()
                    || (File.GetUnixFileMode(path) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)) == 0,
                path
            );
        }
    }
}

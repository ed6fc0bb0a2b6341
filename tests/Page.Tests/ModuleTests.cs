using System.Diagnostics;

namespace Fairdice.Page.Tests;

/// <summary>Runs each file in <c>module/</c> under Node, against a real server.</summary>
public sealed class ModuleTests
{
    private static readonly string Folder = Repository.PathOf("tests/Page.Tests/module");

    public static TheoryData<string> Files { get; } =
    [.. Directory.GetFiles(Folder, "*.test.js").Select(path => Path.GetFileName(path))];

    [SkippableTheory]
    [MemberData(nameof(Files))]
    public async Task The_module_passes_its_tests_in_Node(string file)
    {
        string? node = Programs.Find("node");
        Skip.If(node is null, "Node is not on the PATH.");
        Skip.IfNot(
            Directory.Exists(Repository.PathOf("node_modules/ws")),
            "The ws package is missing; `npm ci` installs it."
        );
        await using var server = await TestServer.StartAsync();
        var start = new ProcessStartInfo(node, ["--test-reporter=tap", file])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["SERVER_URL"] = $"ws://{server.AddressOf("http")}/ws";
        using var process = Process.Start(start)!;
        var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await Task.WhenAny(process.WaitForExitAsync(), Task.Delay(Patience.Limit));
        process.Kill();
        await process.WaitForExitAsync();

        string report = string.Concat(await output);
        Assert.True(process.ExitCode == 0, report);
        Assert.Matches(@"# pass [1-9]", report);
    }
}

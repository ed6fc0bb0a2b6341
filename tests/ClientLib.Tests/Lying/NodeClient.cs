using System.Diagnostics;
using System.Text.Json;
using Fairdice.Engine.Fairness;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>Puts the JavaScript client through scripts, all in one Node process.</summary>
internal static class NodeClient
{
    public static async Task<List<Outcome>> RunAsync(IEnumerable<Script> scripts)
    {
        string? node = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "node.exe" : "node"))
            .FirstOrDefault(File.Exists);
        Skip.If(node is null, "Node is not on the PATH.");

        var start = new ProcessStartInfo(node, [Repository.PathOf("tests/ClientLib.Tests/Lying/node-client.js")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        await using (var input = process.StandardInput)
        {
            foreach (var script in scripts)
            {
                await input.WriteLineAsync(Write(script));
            }
        }

        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, await errors);
        return
        [
            .. (await output)
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonSerializer.Deserialize<Outcome>(line, JsonSerializerOptions.Web)!),
        ];
    }

    private static string Write(Script script) =>
        JsonSerializer.Serialize(
            new
            {
                script.Asked,
                Root = Convert.ToHexString(script.Root),
                StoryKey = Convert.ToHexString(new SecretSource(Script.Extract(script.Root)).Bytes("story key")),
                ServerKey = Script.ServerKey.PublicKey,
                Steps = script.AllSteps,
            },
            JsonSerializerOptions.Web
        );
}

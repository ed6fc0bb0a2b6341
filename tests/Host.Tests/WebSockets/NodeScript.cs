using System.ComponentModel;
using System.Diagnostics;

namespace Fairdice.Host.Tests.WebSockets;

/// <summary>Runs a script that drives a stock npm client.</summary>
internal static class NodeScript
{
    /// <summary>Gives what it printed. Skips the test where Node or the packages are missing.</summary>
    public static async Task<string> RunAsync(string script, params string[] arguments)
    {
        Skip.IfNot(Directory.Exists(Repository.PathOf("node_modules/faye")), "Needs `npm ci` at the root.");
        using var node = Start(script, arguments);
        var (output, errors) = (node.StandardOutput.ReadToEndAsync(), node.StandardError.ReadToEndAsync());
        try
        {
            await node.WaitForExitAsync().InTime();
        }
        finally
        {
            node.Kill();
        }

        Assert.True(node.ExitCode == 0, await output + await errors);
        return await output;
    }

    private static Process Start(string script, string[] arguments)
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo("node", [Repository.PathOf(script), .. arguments])
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
        }
        catch (Win32Exception)
        {
            throw new SkipException("Needs Node.");
        }
    }
}

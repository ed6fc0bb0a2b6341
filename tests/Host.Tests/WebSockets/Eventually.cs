using System.Diagnostics;

namespace Fairdice.Host.Tests.WebSockets;

/// <summary>For clean-up that the server does in its own time, and tells nobody of.</summary>
internal static class Eventually
{
    public static async Task HoldsAsync(Func<bool> condition, Func<Task>? nudge = null)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Yield())
        {
            Assert.True(waited.Elapsed < Patience.Limit, "The server did not clean up.");
            await (nudge?.Invoke() ?? Task.CompletedTask);
        }
    }
}

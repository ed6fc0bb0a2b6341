using Fairdice.ClientLib;

namespace Fairdice.Host.Cli;

/// <summary>Makes Ctrl-C a <c>closing</c>, so that the others need not wait for a deadline.</summary>
internal static class Leaving
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    public static async Task<TableResult> OnInterruptAsync(TableHandle table, CancellationToken interrupted)
    {
        try
        {
            return await table.WaitForResultAsync(interrupted);
        }
        catch (OperationCanceledException)
        {
            using var patience = new CancellationTokenSource(Patience);
            return await table.CloseAsync(patience.Token);
        }
    }
}

using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Ends a node that Orleans has given up on, most often one that wakes to find itself declared dead. Everything that
/// it acknowledged is in the database.
/// </summary>
internal sealed class FatalErrors(ILogger<FatalErrors> log) : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        Report(context, exception);
        Process.GetCurrentProcess().Kill();
    }

    public void Report(string? context, Exception? exception)
    {
        // Orleans has no type for this, only its sentence.
        if (context?.Contains("I am dead", StringComparison.OrdinalIgnoreCase) == true)
        {
            log.Expelled();
        }
        else
        {
            log.FailedFatally(exception, context ?? exception?.Message);
        }
    }
}

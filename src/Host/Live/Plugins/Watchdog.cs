using System.Runtime;

namespace Fairdice.Host.Live.Plugins;

/// <summary>Runs a plug-in's code on a thread of its own, so that code which hangs costs only its own table.</summary>
internal sealed class Watchdog(TimeProvider time)
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <exception cref="TimeoutException">The code took too long.</exception>
    public void Run(Action code)
    {
        var ended = new TaskCompletionSource();
        var giveUp = new CancellationTokenSource();
        var waiting = ended.Task.WaitAsync(Patience, time);
        new Thread(() => RunUntil(code, ended, giveUp.Token)) { Name = "plug-in", IsBackground = true }.UnsafeStart();
        try
        {
            waiting.GetAwaiter().GetResult();
        }
        catch (TimeoutException)
        {
            // Cancelling waits until the code has stopped, which some code never does.
            new Thread(giveUp.Cancel) { Name = "plug-in stopper", IsBackground = true }.UnsafeStart();
            throw;
        }
    }

    private static void RunUntil(Action code, TaskCompletionSource ended, CancellationToken giveUp)
    {
        try
        {
            // An abort can leave the code's own state broken, but that is never used again. A loop left spinning would
            // take a core from every other table for good.
#pragma warning disable SYSLIB0046
            ControlledExecution.Run(code, giveUp);
#pragma warning restore SYSLIB0046
            ended.SetResult();
        }
        catch (Exception fault)
        {
            ended.SetException(fault);
        }
    }
}

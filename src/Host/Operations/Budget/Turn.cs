using System.Diagnostics;

namespace Fairdice.Host.Operations.Budget;

/// <summary>A stretch of work for one client, which is put on its accounts when it ends.</summary>
internal readonly struct Turn(Share share, bool isInLane) : IDisposable
{
    private readonly long _began = Stopwatch.GetTimestamp();

    public void Dispose()
    {
        var spent = Stopwatch.GetElapsedTime(_began);
        share.AddWork(spent);
        if (isInLane)
        {
            share.Budget.Lane.Exit(share.Own, share.Address, spent);
        }
    }
}

using System.Collections.Concurrent;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>Lets one caller at a time decide about a name, while it reads the store.</summary>
internal sealed class NameTurns
{
    private readonly ConcurrentDictionary<string, Task> _busy = new(Names.Comparer);

    public bool IsBusy(string name) => _busy.ContainsKey(name);

    public async Task<T> RunAsync<T>(string name, Func<Task<T>> decide)
    {
        var mine = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        while (_busy.GetOrAdd(name, mine.Task) is var ahead && ahead != mine.Task)
        {
            await ahead;
        }

        try
        {
            return await decide();
        }
        finally
        {
            _busy.TryRemove(name, out _);
            mine.SetResult();
        }
    }
}

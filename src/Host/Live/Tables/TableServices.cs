using System.Data.Common;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Live.Tables;

/// <summary>What every live table needs from the server around it.</summary>
internal sealed record TableServices(
    Journal Journal,
    IStore Store,
    SigningKey Key,
    KnownGames Games,
    Entropy Entropy,
    TimeProvider Time,
    ServerBudget Budget,
    AwakeTables Awake,
    Restoration Restoration,
    HouseRules Rules,
    ActivityLog Activity,
    ServerMetrics Metrics,
    ILogger<LiveTable> Log
)
{
    /// <summary>Tells this run of the server from every other.</summary>
    public long Run { get; } = Random.Shared.NextInt64();

    public DateTimeOffset StartedAt { get; } = Time.GetUtcNow();

    public Share ShareOf(Caller? caller) => caller?.ShareOf(Budget) ?? Budget.House;

    /// <summary>A turn at work that belongs to no table yet.</summary>
    public ValueTask<Turn> TakeTurnAsync(Caller? caller) => Awake.TakeTurnAsync(ShareOf(caller));

    /// <summary>Reads the store away from the caller's thread, once it has all that was queued so far.</summary>
    /// <exception cref="IOException">It is out of reach.</exception>
    public async Task<T> ReadSettledAsync<T>(Func<IStore, T> read)
    {
        await Journal.SettleAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            return read(Store);
        }
        catch (DbException problem)
        {
            throw new IOException(problem.Message, problem);
        }
    }

    /// <summary>Sends an error in its turn behind the answers before it, unless those are stuck.</summary>
    public void Refuse(Caller caller, string game, Refusal refusal)
    {
        var error = new TableOutput.Line(game, new TableEvent.Refused(refusal));
        if (Journal.IsFailing)
        {
            caller.Client.Receive(error);
            caller.Client.Flush();
        }
        else
        {
            Journal.Append([], [new Delivery(caller.Client, error)]);
        }
    }
}

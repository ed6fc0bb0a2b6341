using Fairdice.Engine.Fairness;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Live.Tables;

/// <summary>What every live table needs from the server around it.</summary>
internal sealed record TableServices(
    Journal Journal,
    IStore Store,
    SigningKey Key,
    Entropy Entropy,
    TimeProvider Time,
    ServerMetrics Metrics,
    ILogger<LiveTable> Log
);

using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Live.Tables;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Live.Seating;

/// <summary>What seating needs from the rest of the server.</summary>
internal sealed record SeatingServices(
    ITables Tables,
    ISessions Sessions,
    TimeProvider Time,
    IHostApplicationLifetime Lifetime,
    ILogger<SeatingServices> Log
);

using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Server;

/// <summary>Has the certificate's files looked at for as long as the server runs.</summary>
internal sealed class CertificateWatch(DoorTls tls, TimeProvider time, ILogger<CertificateWatch> log) : IHostedService
{
    private ITimer? _timer;

    public void Look() => tls.Look(time.GetUtcNow(), log);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Look();
        _timer = time.CreateTimer(_ => Look(), null, DoorTls.LookEvery, DoorTls.LookEvery);
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => _timer?.DisposeAsync().AsTask() ?? Task.CompletedTask;
}

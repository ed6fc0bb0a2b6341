using Fairdice.Host.Operations.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Operations;

/// <summary>A part of the server that brings its own flags, services, ports and routes.</summary>
internal abstract class Feature
{
    public virtual IEnumerable<Setting> Settings => [];

    public virtual IEnumerable<Door> Doors => [];

    public virtual void AddServices(IServiceCollection services, ServerSettings settings) { }

    /// <summary>
    /// Adds routes to the HTTP door. They need the server's password unless they are marked <c>AllowAnonymous</c>.
    /// </summary>
    public virtual void MapRoutes(WebApplication app) { }
}

using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Operations;

/// <summary>A part of the server that brings its own flags, services, ports and routes.</summary>
internal abstract class Feature
{
    public virtual IEnumerable<Setting> Settings => [];

    public virtual IEnumerable<Door> Doors => [];

    public virtual void AddServices(IServiceCollection services, ServerSettings settings) { }

    /// <summary>Adds routes to the HTTP door. They need the server's password unless they are marked <c>AllowAnonymous</c>.</summary>
    public virtual void MapRoutes(WebApplication app) { }
}

/// <summary>A port, and what speaks on it.</summary>
/// <param name="Name">As <c>listening</c> prints it and <c>--plain</c> takes it.</param>
/// <param name="PortOffset">Its distance from <c>--port</c>.</param>
/// <param name="Speak">Puts the door's connection handler in place. The HTTP door has none of its own.</param>
internal sealed record Door(string Name, int PortOffset, Action<ListenOptions>? Speak)
{
    public Setting<string?> PortSetting { get; } =
        new($"{Name}-port", "PORT|off", $"The {Name} door's port. By default, --port + {PortOffset}.", null, text =>
            Names.Same(text, "off") ? "off"
            : Decimals.Read(text, 0, ushort.MaxValue) is not null ? text
            : throw new FormatException("a port from 0 to 65535, or off")
        );

    /// <summary>Null if the door is off.</summary>
    public int? PortUnder(ServerSettings settings) =>
        settings.Get(PortSetting) is { } own ? Decimals.Read(own)
        : settings.Get(CoreSettings.Port) is > 0 and var first ? first + PortOffset
        : 0;
}

using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Fairdice.Host.Operations;

/// <summary>A port, and what speaks on it.</summary>
/// <param name="Name">As <c>listening</c> prints it and <c>--plain</c> takes it.</param>
/// <param name="PortOffset">Its distance from <c>--port</c>.</param>
/// <param name="Speak">Puts the door's connection handler in place. The HTTP door has none of its own.</param>
internal sealed record Door(string Name, int PortOffset, Action<ListenOptions>? Speak)
{
    private const string Off = "off";

    /// <summary>Whether the server goes on without this door when its default port cannot be had.</summary>
    public bool IsOptional { get; init; }

    public Setting<string?> PortSetting { get; } =
        new($"{Name}-port", "PORT|off", $"The {Name} door's port. By default, --port + {PortOffset}.", null, ReadPort);

    /// <summary>Null if the door is off, and 0 if the system is to pick.</summary>
    public int? PortUnder(ServerSettings settings)
    {
        if (settings.Get(PortSetting) is { } own)
        {
            return own == Off ? null : Decimals.Read(own);
        }

        int first = settings.Get(CoreSettings.Port);
        return first == 0 ? 0 : first + PortOffset;
    }

    private static string ReadPort(string text)
    {
        if (Names.Same(text, Off))
        {
            return Off;
        }

        bool isPort = Decimals.Read(text, 0, ushort.MaxValue) is not null;
        return isPort ? text : throw new FormatException("a port from 0 to 65535, or off");
    }
}

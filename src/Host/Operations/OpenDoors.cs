using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Fairdice.Host.Operations;

/// <summary>The doors that listen, so that one can point to another. It is filled before any of them opens.</summary>
internal sealed class OpenDoors
{
    private readonly Dictionary<string, OpenDoor> _byName = [];

    public void Add(string name, ListenOptions listen, bool usesTls) => _byName[name] = new OpenDoor(listen, usesTls);

    public OpenDoor? Find(string name) => _byName.GetValueOrDefault(name);
}

internal sealed class OpenDoor(ListenOptions listen, bool usesTls)
{
    public int Port => listen.IPEndPoint!.Port;

    /// <summary>False if the system picks the port, which then differs at each start.</summary>
    public bool HasFixedPort { get; } = listen.IPEndPoint!.Port != 0;

    public bool UsesTls => usesTls;
}

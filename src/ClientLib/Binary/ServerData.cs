namespace Fairdice.ClientLib.Binary;

/// <summary>What a binary door says of itself.</summary>
/// <param name="Name">The server's name.</param>
/// <param name="Version">The protocol version that the door speaks.</param>
/// <param name="NeedsPassword">Whether joining takes a password.</param>
public sealed record ServerData(string Name, Version Version, bool NeedsPassword);

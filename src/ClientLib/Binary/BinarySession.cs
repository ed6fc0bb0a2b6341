using Fairdice.Protocol.Binary;

namespace Fairdice.ClientLib.Binary;

/// <summary>A client's two sockets, and who the server says it is.</summary>
internal sealed record BinarySession(
    BinaryVersion Version,
    BinaryLink First,
    BinaryLink Second,
    int PlayerId,
    int Team,
    int Sid
);

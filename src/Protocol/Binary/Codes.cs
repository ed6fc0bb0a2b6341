namespace Fairdice.Protocol.Binary;

/// <summary>A socket's first byte.</summary>
internal enum Opening : byte
{
    Pair = 0x22,
    Rejoin = 0x33,
    Join = 0x44,
    Query = 0x66,
}

/// <summary>The answer to <see cref="Opening.Join"/>.</summary>
internal enum Admission : byte
{
    Accepted = 0x00,
    Refused = 0x02,
}

/// <summary>What the host says on socket 1 between games. Version 0.2.0 has only <see cref="Start"/> there.</summary>
internal enum LobbyCode : byte
{
    End = 0x00,
    Start = 0x01,
    Player = 0x02,
    Team = 0x03,
    Left = 0x04,
    Tileset = 0x05,
    Tilesets = 0x06,
}

/// <summary>What a 0.2.0 host says on socket 2.</summary>
internal enum NoticeCode : byte
{
    /// <summary>Of the game if one is running, and else of the session.</summary>
    End = 0x00,
    Player = 0x01,
    Left = 0x02,
    Team = 0x03,
    Key = 0x04,
}

/// <summary>What a client says on socket 2. Legacy versions have only <see cref="Leave"/>.</summary>
internal enum RequestCode : byte
{
    Leave = 0x00,
    Spectate = 0x01,
    Key = 0x02,
}

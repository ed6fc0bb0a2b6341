using Fairdice.Protocol;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.ClientLib.Binary;

/// <summary>Reads what follows a lobby notice's code.</summary>
internal sealed class NoticeReader(BinaryVersion version, BinaryLink link)
{
    private IReadOnlyList<string> _tilesets = Tilesets.Default;

    public async Task<BinaryEvent> ReadAsync(NoticeCode code, CancellationToken cancellation)
    {
        switch (code)
        {
            case NoticeCode.Player:
                await link.YesAsync(cancellation).ConfigureAwait(false);
                var player = await ReadTeamAsync(cancellation).ConfigureAwait(false);
                return new BinaryEvent.PlayerJoined(
                    player.PlayerId,
                    player.Team,
                    await link.NameAsync(cancellation).ConfigureAwait(false)
                );
            case NoticeCode.Left:
                return new BinaryEvent.PlayerLeft(
                    await link.Reader.NumberAsync(version.IdBytes, cancellation).ConfigureAwait(false)
                );
            case NoticeCode.Team:
                return await ReadTeamAsync(cancellation).ConfigureAwait(false);
            default:
                throw BinaryLink.Garbled($"the unknown code {(byte)code:X2}");
        }
    }

    public async Task<BinaryEvent> ReadAsync(LobbyCode code, CancellationToken cancellation)
    {
        switch (version.IsLegacy ? code : LobbyCode.End)
        {
            case LobbyCode.Player:
                string name = await link.NameAsync(cancellation).ConfigureAwait(false);
                var player = await ReadTeamAsync(cancellation).ConfigureAwait(false);
                return new BinaryEvent.PlayerJoined(player.PlayerId, player.Team, name);
            case LobbyCode.Left or LobbyCode.Team:
                return await ReadAsync(code == LobbyCode.Left ? NoticeCode.Left : NoticeCode.Team, cancellation)
                    .ConfigureAwait(false);
            case LobbyCode.Tileset:
                return Pick(await link.Reader.ByteAsync(cancellation).ConfigureAwait(false));
            case LobbyCode.Tilesets:
                int count = await link.Reader.ByteAsync(cancellation).ConfigureAwait(false);
                byte[] sets = await link
                    .Reader.BytesAsync(count * Tilesets.Characters * sizeof(char), cancellation)
                    .ConfigureAwait(false);
                _tilesets =
                [
                    .. sets.Chunk(Tilesets.Characters * sizeof(char))
                        .Select(set => WireText.Clean(System.Text.Encoding.BigEndianUnicode.GetString(set))),
                ];
                return Pick(0);
            default:
                throw BinaryLink.Garbled($"the unknown code {(byte)code:X2}");
        }
    }

    private BinaryEvent.TilesetChanged Pick(int index) =>
        index < _tilesets.Count ? new(_tilesets[index]) : throw BinaryLink.Garbled("a tileset that it never defined");

    private async Task<BinaryEvent.TeamChanged> ReadTeamAsync(CancellationToken cancellation) =>
        new(
            await link.Reader.NumberAsync(version.IdBytes, cancellation).ConfigureAwait(false),
            await link.Reader.ByteAsync(cancellation).ConfigureAwait(false)
        );
}

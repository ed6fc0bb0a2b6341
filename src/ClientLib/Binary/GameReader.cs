using Fairdice.Engine.Topple;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.ClientLib.Binary;

/// <summary>
/// Reads one game from socket 1, and runs the rules beside the server: a legacy door tells only the moves.
/// </summary>
/// <param name="version">The door's.</param>
/// <param name="link">Socket 1.</param>
/// <param name="publish">Gets each event.</param>
/// <param name="judged">Gets the server's answer to each of this player's moves.</param>
internal sealed class GameReader(
    BinaryVersion version,
    BinaryLink link,
    Func<BinaryEvent, ValueTask> publish,
    Action<bool> judged
)
{
    /// <summary>What follows the host's start code.</summary>
    public async Task<Board> ReadStartAsync(CancellationToken cancellation)
    {
        await link.SendAsync([1], cancellation).ConfigureAwait(false);
        var blank = await ReadSizeAsync(cancellation).ConfigureAwait(false);
        if (version == BinaryVersion.Oldest)
        {
            // The number of players, which the lobby has told already.
            await link.Reader.ByteAsync(cancellation).ConfigureAwait(false);
        }

        bool isCustom = !version.IsLegacy && await link.YesAsync(cancellation).ConfigureAwait(false);
        return isCustom ? await ReadTilesAsync(blank, scores: null, cancellation).ConfigureAwait(false) : blank;
    }

    public async Task<Board> ReadTransferAsync(CancellationToken cancellation)
    {
        var blank = await ReadSizeAsync(cancellation).ConfigureAwait(false);
        byte[] bytes = await link.Reader.BytesAsync(Teams.Count * sizeof(int), cancellation).ConfigureAwait(false);
        int[] scores = [.. bytes.Chunk(sizeof(int)).Select(score => FieldReader.ToNumber(score))];
        return await ReadTilesAsync(blank, scores, cancellation).ConfigureAwait(false);
    }

    /// <summary>Gives the winning team.</summary>
    public async Task<int> ReadMovesAsync(Board board, CancellationToken cancellation)
    {
        await publish(new BinaryEvent.GameStarted(board)).ConfigureAwait(false);
        while (board.Winner is null)
        {
            if (await link.YesAsync(cancellation).ConfigureAwait(false))
            {
                await publish(new BinaryEvent.YourTurn(board)).ConfigureAwait(false);
                while (!await link.YesAsync(cancellation).ConfigureAwait(false))
                {
                    judged(false);
                }

                judged(true);
            }

            byte[] move = await link
                .Reader.BytesAsync((2 * version.DimensionBytes) + 1, cancellation)
                .ConfigureAwait(false);
            var at = FieldReader.ToPosition(move.AsSpan(..^1));
            int team = move[^1];
            ServerFraudException.ThrowIf(
                !board.Allows(at, team),
                $"it let team {team} hit {at}, which the rules forbid"
            );
            board = board.After(at, team);
            ServerFraudException.ThrowIf(
                !version.IsLegacy && await ReadWinnerAsync(cancellation).ConfigureAwait(false) != board.Winner,
                "its winner is not the one that the moves give"
            );
            await publish(new BinaryEvent.Moved(at, team, board)).ConfigureAwait(false);
        }

        return board.Winner.Value;
    }

    private async Task<int?> ReadWinnerAsync(CancellationToken cancellation) =>
        await link.YesAsync(cancellation).ConfigureAwait(false)
            ? await link.Reader.ByteAsync(cancellation).ConfigureAwait(false)
            : null;

    private async Task<Board> ReadSizeAsync(CancellationToken cancellation)
    {
        var (width, height) = FieldReader.ToPosition(
            await link.Reader.BytesAsync(2 * version.DimensionBytes, cancellation).ConfigureAwait(false)
        );
        return Board.IsValidSize(width, height)
            ? Board.Default(width, height)
            : throw BinaryLink.Garbled($"a board of {width} by {height}");
    }

    private async Task<Board> ReadTilesAsync(Board blank, int[]? scores, CancellationToken cancellation)
    {
        byte[] bytes = await link.Reader.BytesAsync(2 * blank.Width * blank.Height, cancellation).ConfigureAwait(false);
        byte[][] tiles = [.. bytes.Chunk(2)];
        return Board.From(blank.Width, [.. tiles.Select(tile => tile[0])], [.. tiles.Select(tile => tile[1])], scores)
            ?? throw BinaryLink.Garbled("a tile that no board has");
    }
}

using Fairdice.Engine.Topple;
using Fairdice.Protocol;
using Fairdice.Protocol.Binary;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Play;

/// <summary>
/// Socket 1 after the handshake. Its bytes have no framing, so what they mean depends on the state kept here. Not
/// thread-safe.
/// </summary>
/// <param name="version">The client's.</param>
/// <param name="socket">Socket 1.</param>
/// <param name="play">Takes a position to the table.</param>
internal sealed class GameLoop(BinaryVersion version, BinarySocket socket, Action<Position> play)
{
    /// <summary>What a client may send ahead of its turn.</summary>
    public const int MaxEarlyBytes = 1024;

    private const byte Ready = 1;

    private readonly List<byte> _input = [];

    // Other players do not wait for this client's ready code, so what it has to hear of them does.
    private List<byte[]>? _heldUntilReady;
    private bool _isOwnTurn;
    private bool _wasCutShort;

    public bool IsInGame { get; private set; }

    /// <summary>The move that the table has yet to judge.</summary>
    public Position? Pending { get; private set; }

    /// <summary>
    /// Whether bytes ahead of the first ready code may be the late end of a name whose length counted characters.
    /// </summary>
    public bool NameMayGoOn { get; set; }

    public void Write(byte[] message)
    {
        if (_heldUntilReady is null)
        {
            socket.Write(message);
        }
        else
        {
            _heldUntilReady.Add(message);
        }
    }

    public void Start(Board board, bool isDefault, int players)
    {
        if (_heldUntilReady is not null)
        {
            socket.Close();
            return;
        }

        var start = new Packet(version).Pair(board.Width, board.Height);
        if (version == BinaryVersion.Oldest)
        {
            start.Byte(Math.Clamp(players, 2, Teams.Count));
        }
        else if (!version.IsLegacy)
        {
            start.Bool(!isDefault).Bytes(isDefault ? [] : Tiles(board));
        }

        socket.ExpectAnswer();
        socket.Write([(byte)LobbyCode.Start]);
        _heldUntilReady = [start];
        _wasCutShort = false;
        IsInGame = true;
        Advance();
    }

    public void Resume(Board board, bool? isOwnTurn)
    {
        IsInGame = true;
        var transfer = new Packet(version).Pair(board.Width, board.Height);
        foreach (int score in board.Scores)
        {
            transfer.Number(score, sizeof(int));
        }

        Write(transfer.Bytes(Tiles(board)));
        if (isOwnTurn is { } isOwn)
        {
            Turn(isOwn);
        }
    }

    public void Turn(bool isOwn)
    {
        _isOwnTurn = isOwn;
        Write(new Packet(version).Bool(isOwn));
        Advance();
    }

    public void Moved(ToppleLine.Moved move, int? winner)
    {
        var message = new Packet(version);
        if (_isOwnTurn)
        {
            // The mover first hears that its position was valid.
            message.Bool(true);
        }

        message.Pair(move.At).Byte(move.TeamId);
        if (!version.IsLegacy)
        {
            message.Bool(winner is not null).Bytes(winner is { } team ? [(byte)team] : []);
        }

        Write(message);
        EndTurn();
        IsInGame = winner is null;
    }

    public void PlayPending()
    {
        if (Pending is { } at)
        {
            play(at);
        }
    }

    public void Refused(Refusal refusal)
    {
        if (Pending is not null && refusal.Code == ErrorCodes.IllegalMove)
        {
            Pending = null;
            Write([0]);
            Advance();
        }
    }

    /// <summary>
    /// The game has ended without a winner. A position may be on its way, and must not be taken for anything else.
    /// </summary>
    public void CutShort()
    {
        EndTurn();
        IsInGame = false;
        _wasCutShort = true;
        Advance();
    }

    public void Take(byte[] bytes)
    {
        _input.AddRange(bytes);
        Advance();
    }

    private static byte[] Tiles(Board board) =>
        [.. board.Positions.SelectMany(at => new[] { (byte)board.ValueAt(at), (byte)board.OwnerAt(at) })];

    private void EndTurn()
    {
        _isOwnTurn = false;
        Pending = null;
    }

    private void Advance()
    {
        DropRestOfName();
        TakeReady();
        bool awaitsReady = _heldUntilReady is not null;
        if (_wasCutShort && !awaitsReady)
        {
            _input.Clear();
            return;
        }

        bool onlyReadyFits = awaitsReady || !IsInGame;
        if (_input.Count > MaxEarlyBytes || (onlyReadyFits && _input is [not Ready, ..]))
        {
            socket.Close();
            return;
        }

        int positionBytes = 2 * version.DimensionBytes;
        bool awaitsPosition = !awaitsReady && _isOwnTurn && Pending is null;
        if (awaitsPosition && _input.Count >= positionBytes)
        {
            Pending = FieldReader.ToPosition([.. _input[..positionBytes]]);
            _input.RemoveRange(0, positionBytes);
            PlayPending();
        }
    }

    private void DropRestOfName()
    {
        if (NameMayGoOn)
        {
            int ready = _input.IndexOf(Ready);
            NameMayGoOn = ready < 0;
            _input.RemoveRange(0, NameMayGoOn ? _input.Count : ready);
        }
    }

    private void TakeReady()
    {
        if (_heldUntilReady is { } held && _input is [Ready, ..])
        {
            socket.Relax();
            _input.RemoveAt(0);
            _heldUntilReady = null;
            held.ForEach(socket.Write);
        }
    }
}

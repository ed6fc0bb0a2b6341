using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>
/// A topple position. It never changes: <see cref="After"/> gives the next one, so a bot can look ahead freely.
/// </summary>
public sealed class Board
{
    internal const int MaxValue = 4;

    private readonly byte[] _values;
    private readonly byte[] _owners;
    private readonly int[] _scores;

    private Board(int width, byte[] values, byte[] owners, int[] scores)
    {
        Width = width;
        _values = values;
        _owners = owners;
        _scores = scores;
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height => _values.Length / Width;

    /// <summary>The scores of teams 0 to 5.</summary>
    public IReadOnlyList<int> Scores => _scores;

    /// <summary>The team that owns every tile, if one does.</summary>
    public int? Winner =>
        _owners[0] != Teams.Neutral && !_owners.AsSpan().ContainsAnyExcept(_owners[0]) ? _owners[0] : null;

    /// <summary>Every position, row by row.</summary>
    public IEnumerable<Position> Positions =>
        Enumerable.Range(0, _values.Length).Select(index => new Position(index % Width, index / Width));

    internal string Values => Rows(_values);

    internal string Owners => Rows(_owners);

    /// <summary>A tile's value, 1 to 4.</summary>
    public int ValueAt(Position at) => _values[IndexOf(at)];

    /// <summary>A tile's team, or <see cref="Teams.Neutral"/>.</summary>
    public int OwnerAt(Position at) => _owners[IndexOf(at)];

    /// <summary>Whether the next hit topples this tile.</summary>
    public bool IsFull(Position at) => ValueAt(at) >= NeighbourCount(at);

    /// <summary>The tiles to the left, right, top and bottom, where the board has them.</summary>
    public IEnumerable<Position> NeighboursOf(Position at)
    {
        Position[] around = [new(at.X - 1, at.Y), new(at.X + 1, at.Y), new(at.X, at.Y - 1), new(at.X, at.Y + 1)];
        return around.Where(Contains);
    }

    /// <summary>Whether the position is on the board.</summary>
    public bool Contains(Position at) => at.X >= 0 && at.X < Width && at.Y >= 0 && at.Y < Height;

    /// <summary>Whether the team may hit this position.</summary>
    public bool Allows(Position at, int team) =>
        Teams.Plays(team) && Contains(at) && (OwnerAt(at) == team || OwnerAt(at) == Teams.Neutral);

    /// <summary>The positions that the team may hit, row by row.</summary>
    public IEnumerable<Position> MovesFor(int team) => Positions.Where(at => Allows(at, team));

    /// <summary>The board after a move and all of its cascade.</summary>
    /// <exception cref="ArgumentException">The team may not hit that position.</exception>
    public Board After(Position at, int team)
    {
        if (!Allows(at, team))
        {
            throw new ArgumentException($"Team {team} may not hit {at}.", nameof(at));
        }

        var next = new Board(Width, [.. _values], [.. _owners], [.. _scores]);
        next.Cascade(at, (byte)team);
        return next;
    }

    /// <summary>The board drawn in plain text, one line a row.</summary>
    public override string ToString() => string.Join('\n', BoardPicture.Of(this));

    internal static bool IsValidSize(int width, int height) =>
        width is >= 1 and <= Position.MaxSide && height is >= 1 and <= Position.MaxSide && width * height > 1;

    internal static Board Default(int width, int height) =>
        new(
            width,
            [.. Enumerable.Repeat((byte)1, width * height)],
            [.. Enumerable.Repeat((byte)Teams.Neutral, width * height)],
            new int[Teams.Count]
        );

    /// <summary>Null unless the size, each value and each owner is one that a board can have.</summary>
    internal static Board? From(int width, byte[] values, byte[] owners, int[]? scores = null)
    {
        bool isRectangle = width > 0 && values.Length % width == 0 && owners.Length == values.Length;
        if (!isRectangle || !IsValidSize(width, values.Length / width))
        {
            return null;
        }

        bool hasValidValues = values.All(value => value is >= 1 and <= MaxValue);
        bool hasValidOwners = owners.All(owner => Teams.Plays(owner) || owner == Teams.Neutral);
        return hasValidValues && hasValidOwners
            ? new Board(width, values, owners, scores ?? new int[Teams.Count])
            : null;
    }

    /// <summary>Reads rows of digits with slashes between them.</summary>
    internal static Board? Read(string values, string owners)
    {
        int width = values.Split('/')[0].Length;
        var board = From(width, DigitsOf(values), DigitsOf(owners));

        // Writing it back finds rows of unequal length.
        return board?.Values == values && board.Owners == owners ? board : null;
    }

    internal Board WithValues(Func<Position, int> valueOf) =>
        new(Width, [.. Positions.Select(at => (byte)valueOf(at))], _owners, _scores);

    internal int NeighbourCount(Position at) =>
        (at.X > 0 ? 1 : 0) + (at.X < Width - 1 ? 1 : 0) + (at.Y > 0 ? 1 : 0) + (at.Y < Height - 1 ? 1 : 0);

    internal bool HasMoveFor(int team) => _owners.AsSpan().ContainsAny((byte)team, (byte)Teams.Neutral);

    private static byte[] DigitsOf(string rows) => [.. rows.Where(letter => letter != '/').Select(DigitOf)];

    private static byte DigitOf(char letter) => char.IsAsciiDigit(letter) ? (byte)(letter - '0') : byte.MaxValue;

    private int IndexOf(Position at) =>
        Contains(at)
            ? (at.Y * Width) + at.X
            : throw new ArgumentOutOfRangeException(nameof(at), $"{at} is off the board.");

    private string Rows(byte[] digits) => string.Join('/', digits.Chunk(Width).Select(row => string.Concat(row)));

    // A cascade that never settled would reach every tile, so stopping at the win also makes it end.
    private void Cascade(Position first, byte team)
    {
        int missing = _owners.Length - _owners.AsSpan().Count(team);
        var pending = new Stack<Position>([first]);
        for (bool isFirst = true; missing > 0 && pending.TryPop(out var at); isFirst = false)
        {
            int index = IndexOf(at);
            if (_owners[index] != team)
            {
                _scores[team] += isFirst ? 1 : _values[index];
                _owners[index] = team;
                missing--;
            }

            if (_values[index] < NeighbourCount(at))
            {
                _values[index]++;
                continue;
            }

            _values[index] = 1;
            foreach (var neighbour in NeighboursOf(at))
            {
                pending.Push(neighbour);
            }
        }
    }
}

using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.Engine.Rules;

/// <summary>A <see cref="Game"/> as one seat sees it.</summary>
public sealed class PlainView : GameView
{
    private readonly List<TableEvent.GameLine> _lines = [];
    private bool _isAwaited;
    private int _movesTaken;

    internal PlainView(TableObserver table)
        : base(table) { }

    /// <summary>All that the rules have told this seat, alone or with everyone, oldest first.</summary>
    public IReadOnlyList<TableEvent.GameLine> Lines => _lines;

    internal override bool AwaitsMove => _isAwaited;

    internal override int MovesTaken => _movesTaken;

    internal override void See(TableEvent line)
    {
        switch (PlainLine.Read(line))
        {
            case PlainLine.Told told:
                _lines.Add(told.Line);
                break;
            case PlainLine.Awaiting awaiting:
                _isAwaited = awaiting.Seats.Contains(Seat);
                break;
            case PlainLine.Did did:
                _isAwaited = false;
                _movesTaken += did.Seat == Seat ? 1 : 0;
                break;
        }
    }

    internal override IEnumerable<string> Narrate(TableEvent line) =>
        PlainLine.Read(line) switch
        {
            PlainLine.Did did => [$"<{Table.NameOf(did.Seat)}> {did.Move}"],
            PlainLine.Told { IsPrivate: true } told => [$"To you alone: {told.Line}"],
            PlainLine.Told told => [told.Line.ToString()],
            PlainLine.Awaiting when _isAwaited => ["It is your move."],
            PlainLine.Awaiting awaiting => [$"Waiting for {NamesOf(awaiting.Seats)}."],
            _ when line is TableEvent.Result result => TellResult(PlainResult.Read(result.Text)),
            _ => [],
        };

    private IEnumerable<string> TellResult(PlainResult? result)
    {
        if (result is { Text.Length: > 0 })
        {
            yield return $"Result: {result.Text}";
        }

        if (result is { Winners.Count: > 0 })
        {
            yield return $"Won by {NamesOf(result.Winners)}.";
        }
    }

    private string NamesOf(IEnumerable<int> seats) => string.Join(", ", seats.Select(Table.NameOf));
}

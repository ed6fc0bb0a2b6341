using Fairdice.Engine.Rules;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>A plug-in game, which is shown in its own words and played by typing its moves.</summary>
internal sealed class PlainScene(TableObserver table) : Scene(table)
{
    private const int LinesRecalled = 8;

    private readonly Queue<Passage> _recent = new();

    // A hand may have been dealt long before the recent lines.
    private Passage? _lastPrivate;
    private Passage? _awaited;

    public override IEnumerable<Passage> Tell(TableEvent line)
    {
        if (line is TableEvent.Result result)
        {
            return Tell(PlainResult.Read(result.Text));
        }

        switch (PlainLine.Read(line))
        {
            case PlainLine.Did did:
                return [Recall(new Quotation(NameOf(did.Seat), did.Move))];
            case PlainLine.Told { IsPrivate: true } told:
                _lastPrivate = Recall(Passage.Say($"To you alone: {told.Line}", Ink.Strong));
                return [_lastPrivate];
            case PlainLine.Told told:
                return [Recall(Passage.Say($"- {told.Line}"))];
            case PlainLine.Awaiting awaiting:
                _awaited = Describe(awaiting);
                return [_awaited];
            default:
                return [];
        }
    }

    public override IEnumerable<Passage> Look()
    {
        var older = _recent.Any(recent => ReferenceEquals(recent, _lastPrivate)) ? null : _lastPrivate;
        return ((Passage?[])[older, .. _recent, _awaited]).OfType<Passage>();
    }

    private Paragraph Describe(PlainLine.Awaiting awaiting) =>
        awaiting.Seats.Contains(Table.Seat)
            ? Passage.Say("Your move; `help` has the rules.", Ink.Good)
            : Passage.Say($"Waiting for {Wording.List(awaiting.Seats.Select(NameOf))}.", Ink.Faint);

    private IEnumerable<Passage> Tell(PlainResult? result)
    {
        if (result is { Winners.Count: > 0 })
        {
            yield return Passage.Say($"Won by {Wording.List(result.Winners.Select(NameOf))}.", Ink.Strong);
        }

        if (result is { Text.Length: > 0 })
        {
            yield return Passage.Say($"Result: {result.Text}");
        }
    }

    private Passage Recall(Passage passage)
    {
        _recent.Enqueue(passage);
        if (_recent.Count > LinesRecalled)
        {
            _recent.Dequeue();
        }

        return passage;
    }
}

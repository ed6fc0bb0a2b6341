using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Evaluation;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>Tells a table what has changed in its story.</summary>
internal sealed class StoryUpdates(StoryTerms terms, MatchSetup setup, Tale tale)
{
    private int _movesTold = -1;

    public IEnumerable<int> Awaited => tale.Open.All.Select(offer => terms.SeatOf(offer.Node.Owner)).Distinct().Order();

    public string Scores => string.Join(' ', tale.Scores.Select(score => score.Text));

    public void TellKeys(IReferee referee)
    {
        foreach (var (index, options) in setup.SeatOptions.Index().Where(seat => seat.Item.Any()))
        {
            referee.Tell(Line("key", index + 1, $"{options["key"]} {options["sig"]}"));
        }
    }

    /// <summary>Relays the new moves, and then asks for a draw or shows what came of them.</summary>
    public void Tell(IReferee referee)
    {
        tale.Expanded.ForEach(node => TellExpanded(node, referee));
        tale.Expanded.Clear();
        if (tale.Failure is { } failure)
        {
            referee.Fail(failure);
        }
        else if (tale.NeedsDraw)
        {
            referee.Draw($"story {Decimals.Write(tale.Moves)}");
        }
        else
        {
            TellOutcome(referee);
        }
    }

    private static TableEvent.GameLine Line(string verb, int number, string? rest = null) =>
        new(verb, WireText.Words(Decimals.Write(number), rest));

    private void TellExpanded(Node node, IReferee referee)
    {
        referee.Tell(Line("expanded", terms.SeatOf(node.Owner), $"{node.Number} {node.Choice}"));
        if (node.Answer is not null)
        {
            referee.Tell(Line("answered", node.Number, node.Answer));
        }

        if (node.Signature is not null)
        {
            referee.Tell(Line("signed", node.Number, node.Signature));
        }
    }

    private void TellOutcome(IReferee referee)
    {
        foreach (var line in tale.Page.Take().SelectMany(piece => TextLines.Write(piece.Slot, piece.Text)))
        {
            referee.Tell(line);
        }

        if (tale.Scores.Count > 0 && _movesTold != tale.Moves)
        {
            referee.Tell(new TableEvent.GameLine("score", Scores));
        }

        foreach (int number in tale.Changed.Where(number => tale.Open.Find(number) is null))
        {
            referee.Tell(Line("withdrawn", number));
        }

        foreach (var offer in tale.Changed.Select(tale.Open.Find).OfType<Offer>())
        {
            Ask(offer, referee);
        }

        tale.Changed.Clear();
        _movesTold = tale.Moves;
        referee.Tell(new TableEvent.GameLine("turn", Decimals.Join(Awaited)));
    }

    private void Ask(Offer offer, IReferee referee)
    {
        var node = offer.Node;
        int seat = terms.SeatOf(node.Owner);
        referee.Tell(Line("ask", node.Number, WireText.Words(Decimals.Write(seat), offer.Prompt)));
        if (terms.IsSolo)
        {
            referee.Tell(Line("role", node.Number, Decimals.Write(node.Owner)));
        }

        if (offer.Placeholder.Length > 0)
        {
            referee.Tell(Line("placeholder", node.Number, offer.Placeholder));
        }

        if (setup.SeatOptions[seat - 1].Any())
        {
            referee.Tell(seat, Line("place", node.Number, NodePath.DigestOf(node)));
        }

        foreach (var (number, label) in offer.Options)
        {
            referee.Tell(Line("option", node.Number, WireText.Words(Decimals.Write(number), label)));
        }

        if (node.Input is not null)
        {
            referee.Tell(Line("input", node.Number, node.Name));
        }
    }
}

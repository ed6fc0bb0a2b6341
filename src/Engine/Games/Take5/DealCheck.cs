using Fairdice.Protocol;
using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Take5;

/// <summary>Remembers what one seat was shown of a round, to hold it against the deal once that is unsealed. Each method gives a fault, or null.</summary>
internal sealed class DealCheck
{
    private readonly List<(int Seat, int Face)> _played = [];
    private IReadOnlyList<int>? _hand;
    private int[]? _starters;
    private int? _sealedDraw;

    public string? See(TableEvent line, Take5Line? said)
    {
        switch (line, said)
        {
            case (TableEvent.Draw, _) when _sealedDraw is { } earlier:
                return $"it dealt again before it had unsealed deal {earlier}";
            case (TableEvent.Draw draw, _):
                (_sealedDraw, _hand, _starters) = (draw.Number, null, null);
                _played.Clear();
                return draw.Purpose == Deal.Purpose ? null : $"draw {draw.Number} is not a deal";
            case (TableEvent.Share { Seat: 0, Usertext: not null } share, _):
                return $"it did not seal deal {share.Number}, so anyone can work out every hand";
            case (TableEvent.Unseal, _):
                _sealedDraw = null;
                return null;
            case (_, Take5Line.Dealt or Take5Line.BoardShown or Take5Line.Played) when _sealedDraw is null:
                return "it played on without a sealed deal";
            case (_, Take5Line.Dealt) when _hand is not null:
                return $"it gave this player a second hand in deal {_sealedDraw}";
            case (_, Take5Line.Dealt dealt):
                _hand = dealt.Faces;
                return null;
            case (_, Take5Line.BoardShown board):
                _starters ??= [.. board.Stacks.SelectMany(faces => faces)];
                return null;
            case (_, Take5Line.Played played):
                _played.AddRange(played.Cards);
                return null;
            default:
                return null;
        }
    }

    /// <param name="number">The draw's number.</param>
    /// <param name="deal">What the draw gives.</param>
    /// <param name="ownSeat">0 for a spectator, who has no hand.</param>
    public string? Compare(int number, Deal deal, int ownSeat)
    {
        if (ownSeat > 0 && !(_hand ?? []).SequenceEqual(deal.Hands.ElementAtOrDefault(ownSeat - 1) ?? [0]))
        {
            return $"the hand that it gave this player is not the one that deal {number} gives";
        }

        if (!(_starters ?? []).SequenceEqual(deal.Starters))
        {
            return $"the stacks did not start with the cards that deal {number} gives";
        }

        var unplayed = deal
            .Hands.SelectMany((hand, index) => hand.Select(face => (Seat: index + 1, Face: face)))
            .ToHashSet();
        return _played
            .Where(card => !unplayed.Remove(card))
            .Select(card => $"seat {card.Seat} played {card.Face}, which deal {number} did not leave in its hand")
            .FirstOrDefault();
    }
}

using Fairdice.Engine.Blind;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol.Tray;

namespace Fairdice.ClientLib.Tray;

/// <summary>
/// A member's private side of a tray's blind decks. What it sends follows from its root and its chain alone.
/// </summary>
internal sealed class DeckHolder(TrayIdentity tray, string name, TrayMemory memory)
{
    private readonly SecretSource _root = new(memory.Root);
    private readonly HashSet<BlindPlay> _spoiled = [];

    /// <summary>The next step that some deck waits for from this member.</summary>
    /// <param name="isLeaving">Whether to hand each secret over, rather than playing on.</param>
    public Wish? FindOwed(bool isLeaving)
    {
        foreach (var play in memory.Chain.Blinds.All)
        {
            if (HolderOf(play) is { } holder && FindOwed(play, holder, isLeaving) is { } step)
            {
                return Wish.For(new BlindAct(new BlindAct.Unasked(play.Name), step));
            }
        }

        return null;
    }

    /// <summary>Adds this member's step to a command on a blind deck that it holds. Any other stays as it is.</summary>
    public BoardAct.OfDeck Sign(BoardAct.OfDeck act, string tag)
    {
        if (act is BoardAct.Shuffle or BlindAct || memory.Chain.Blinds.Find(act.Deck) is not { } play)
        {
            return act;
        }

        return (act, HolderOf(play)) switch
        {
            (_, null) => act,
            (BoardAct.Audit, _) when play.Deck.Stage != DeckStage.Dealing => act,
            (BoardAct.Show show, var holder) => new BlindAct(act, holder.Show(show.Positions)),
            (_, var holder) => new BlindAct(act, holder.Sign(BlindPlay.AskFor(act, Formulas.Hash(tag)))),
        };
    }

    /// <summary>
    /// Works out each card of this member's that the others have unlocked, and gives those that are news.
    /// </summary>
    public List<TrayLine.Card> Uncover(KnownFaces faces)
    {
        var news = new List<TrayLine.Card>();
        foreach (var card in memory.Chain.Board.HandOf(name).Where(card => card.Veil is null && faces.Of(card) is null))
        {
            var play = memory.Chain.Blinds.Find(card.DeckName);
            bool isUnlocked =
                play?.Deck.Stage == DeckStage.Dealing && play.Deck.HasKeys(card.Position, play.HolderOf(name));
            if (!isUnlocked || HolderOf(play!) is not { } holder)
            {
                continue;
            }

            if (play!.FaceAt(card.Position, holder.Secret) is { } face)
            {
                faces.TryAdd(tray.Id, KnownFaces.Uncovered(card, face));
                news.Add(card);
            }
            else
            {
                _spoiled.Add(play);
            }
        }

        return news;
    }

    private BlindStep? FindOwed(BlindPlay play, BlindHolder holder, bool isLeaving) =>
        play.Deck.DutyOf(play.HolderOf(name)!) switch
        {
            not "commit" when isLeaving => holder.Leave(),
            not "open" when _spoiled.Contains(play) => holder.Doubt(),
            null => null,
            _ => holder.OwedSteps(TrayLimits.CardsPerEntry)[0],
        };

    /// <summary>
    /// Null if this member is no holder, has given its secret up, or has had its name used by another.
    /// </summary>
    private BlindHolder? HolderOf(BlindPlay play)
    {
        if (play.HolderOf(name) is not { } spelling || play.Deck.SecretOf(spelling) is not null)
        {
            return null;
        }

        var holder = BlindHolder.Of(play.Deck, spelling, _root, tray.Seed);
        return (play.Deck.SigningKeyOf(spelling) ?? holder.SigningKey) == holder.SigningKey ? holder : null;
    }
}

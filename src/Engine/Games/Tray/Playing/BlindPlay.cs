using Fairdice.Engine.Blind;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>
/// A blind deck at a tray, for whoever has followed it from its first entry: the server, a member, a verifier. It works
/// out each entry's answer from the holders' steps.
/// </summary>
internal sealed class BlindPlay
{
    private readonly IReadOnlyList<string> _faces;
    private readonly HashSet<string> _nonces = [];
    private readonly HashSet<int> _facesUp = [];

    // The positions that have been turned, and still lack a key.
    private readonly List<int> _turning = [];
    private int _taken;

    /// <param name="id">The tray's ID.</param>
    /// <param name="hash">The HASH of the deck's entry.</param>
    /// <param name="made">That entry's act.</param>
    public BlindPlay(string id, string hash, BlindAct made)
    {
        _faces = ((BoardAct.Shuffle)made.Plain).Pack.Faces;
        Name = made.Deck;
        Deck = new BlindDeck(id, hash, _faces.Count, made.Named);
    }

    public string Name { get; }

    public BlindDeck Deck { get; }

    /// <summary>The holders whose clients have yet to do their part.</summary>
    public IEnumerable<string> Awaited => Deck.Holders.Where(holder => Deck.DutyOf(holder) is not null);

    /// <summary>
    /// The step by which a holder stands behind an act. Its nonce keeps the server from using it twice.
    /// </summary>
    public static string AskFor(BoardAct.OfDeck plain, string nonce) => $"ask {nonce} {StepLog.Hash(plain.Command)}";

    /// <summary>The name as the deck spells it, or null for someone who is no holder.</summary>
    public string? HolderOf(string name) => Deck.Holders.FirstOrDefault(holder => Names.Same(holder, name));

    public string? FaceAt(int position, BlindSecret? own = null) =>
        Deck.FaceAt(position, own) is { } face ? _faces[face - 1] : null;

    /// <summary>Judges an act that the board allows.</summary>
    public Refusal? Judge(string name, BlindAct act)
    {
        if (act.Step is not { } step)
        {
            return act.Plain is BoardAct.Audit ? null : NotAHolder(name);
        }

        if (HolderOf(name) is not { } holder)
        {
            return NotAHolder(name);
        }

        return Fits(step, act.Plain)
            ? JudgeCards(holder, act.Plain) ?? Deck.Judge(holder, step)
            : Refusal.IllegalMove("that step is not the one for this command, or has been used before");
    }

    /// <summary>Takes an act that has passed <see cref="Judge"/>, and gives it with its answer.</summary>
    public BlindAct Play(string name, BlindAct asked)
    {
        var act = new BlindAct(asked.Plain, asked.Step);
        if (act.Step is not { } step)
        {
            return Deck.Stage == DeckStage.Opening
                ? act with
                {
                    Outcome = "unopened",
                    Named = [.. Awaited],
                }
                : act with
                {
                    Outcome = "dropped",
                };
        }

        var before = Deck.Stage;
        Deck.Take(HolderOf(name)!, step);
        if (step.Verb == "ask")
        {
            _nonces.Add(step.Arguments[0]);
        }

        var notes = Move(act.Plain);
        return act with
        {
            Notes = notes,
            Outcome = Deck.Stage == before ? null : OutcomeNow(),
            Named = Deck.Cheat is { } cheat ? [cheat.Holder] : [],
        };
    }

    private Refusal NotAHolder(string name) =>
        Refusal.NotAllowed(
            $"the deck {Name} is blind, so it takes the own software of one of {TrayWords.List(Deck.Holders)}, "
                + $"who shuffled it, and {name} has none there"
        );

    private bool Fits(BlindStep step, BoardAct.OfDeck plain) =>
        (plain, step.Verb) switch
        {
            (BlindAct.Unasked, "keys") => step.Arguments.Length <= TrayLimits.CardsPerEntry,
            (BlindAct.Unasked, var verb) => verb is not ("ask" or "show" or "seal"),
            (BoardAct.Show show, var verb) => verb == "show"
                && step.Keys.Select(key => key.Position).SequenceEqual(show.Positions),
            _ => step.Text == AskFor(plain, step.Arguments[0]) && !_nonces.Contains(step.Arguments[0]),
        };

    private Refusal? JudgeCards(string holder, BoardAct.OfDeck plain) =>
        plain switch
        {
            BoardAct.Deal deal when HolderOf(deal.To) is not { } to || Deck.SecretOf(to) is not null => NotAHolder(
                deal.To
            ),
            BoardAct.Turn turn when _turning.Count + turn.Count > TrayLimits.CardsPerEntry => Refusal.Limit(
                $"at most {TrayLimits.CardsPerEntry} turned cards may wait for their keys"
            ),
            BoardAct.Show show when !show.Positions.All(position => Deck.HasKeys(position, holder)) =>
                Refusal.OutOfOrder("the other holders have not unlocked that card yet"),
            BoardAct.Audit when Deck.Stage != DeckStage.Dealing => Refusal.OutOfOrder(
                $"the deck {Name} is not in play"
            ),
            _ => null,
        };

    private List<CardNote> Move(BoardAct.OfDeck plain)
    {
        switch (plain)
        {
            case BoardAct.Deal deal:
                return [.. TakeFromTop(deal.Count, HolderOf(deal.To)).Select(position => new CardNote(position, null))];
            case BoardAct.Turn turn:
                var turned = TakeFromTop(turn.Count, owner: null);
                _turning.AddRange(turned);
                return turned.ConvertAll(TurnUp);
            case BoardAct.Show show:
                return [.. show.Positions.Select(TurnUp)];
            case BoardAct.Audit:
                Deck.Close();
                return [];
            default:
                return [.. _turning.ToList().Select(TurnUp).Where(note => note.Face is not null)];
        }
    }

    private List<int> TakeFromTop(int count, string? owner)
    {
        List<int> positions = [.. Enumerable.Range(_taken + 1, count)];
        _taken += count;
        positions.ForEach(position => Deck.Deal(position, owner));
        return positions;
    }

    /// <summary>Gives no face while a key is missing. One that is no card closes the deck.</summary>
    private CardNote TurnUp(int position)
    {
        if (Deck.Stage != DeckStage.Dealing || !Deck.HasKeys(position))
        {
            return new CardNote(position, null);
        }

        _turning.Remove(position);
        if (Deck.FaceAt(position) is { } face && _facesUp.Add(face))
        {
            return new CardNote(position, _faces[face - 1]);
        }

        Deck.Close();
        return new CardNote(position, null);
    }

    private string? OutcomeNow() =>
        Deck.Stage switch
        {
            DeckStage.Dealing => "shuffled",
            DeckStage.Opening => "opening",
            DeckStage.Closed => Deck.Cheat is null ? "audited" : "cheat",
            _ => null,
        };
}

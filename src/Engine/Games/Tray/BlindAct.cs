using Fairdice.Engine.Blind;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>
/// An act on a blind deck, as spec/blind.md has it: the ordinary act, its holder's step, and what came of it.
/// </summary>
/// <param name="Plain">Without an answer.</param>
/// <param name="Step">Null where a deck is made, or is ended without its secrets.</param>
internal sealed record BlindAct(BoardAct.OfDeck Plain, BlindStep? Step) : BoardAct.OfDeck(Plain.Deck)
{
    private const string BeforeStep = " / ";
    private const string BeforeAnswer = " = ";

    public IReadOnlyList<CardNote> Notes { get; init; } = [];

    /// <summary>The word that says how the deck has moved on, if it has.</summary>
    public string? Outcome { get; init; }

    /// <summary>The holders whom the outcome names.</summary>
    public IReadOnlyList<string> Named { get; init; } = [];

    public bool EndsDeck => Outcome is "audited" or "cheat" or "unopened" or "dropped";

    public override string Command => Step is null ? $"{Plain}" : $"{Plain}{BeforeStep}{Step}";

    protected override string Wire
    {
        get
        {
            string[] outcome = Outcome is null ? [] : [Outcome, .. Named];
            string answer = string.Join(' ', Notes.Select(note => $"{note}").Concat(outcome));
            return answer.Length == 0 ? Command : $"{Command}{BeforeAnswer}{answer}";
        }
    }

    /// <summary>Null for any other text. The caller checks that it writes itself the same way.</summary>
    public static BlindAct? ReadLoosely(string text, Func<string, BoardAct?> readPlain)
    {
        string[] halves = text.Split(BeforeAnswer, 2);
        string[] command = halves[0].Split(BeforeStep, 2);
        string[] answer = halves is [_, var words] ? words.Split(' ') : [];
        var step = command is [_, var signed] ? BlindStep.Read(signed).Value : null;
        var notes = answer.Select(CardNote.Read).TakeWhile(note => note is { Proof: null }).OfType<CardNote>().ToList();
        string[] outcome = answer[notes.Count..];
        var plain =
            command[0].Split(' ') is ["blind", var deck] && Names.IsValid(deck)
                ? new Unasked(deck)
                : readPlain(command[0]);
        bool fits = (plain, step, outcome) switch
        {
            (Shuffle { Pack.IsBlind: true }, null, ["holders", _, ..]) => true,
            (Audit, null, ["dropped"] or ["unopened", _, ..]) => true,
            (OfDeck { IsRequest: false } and not Shuffle, not null, _) => outcome
                is []
                    or ["shuffled" or "opening" or "audited"]
                    or ["cheat", _],
            _ => false,
        };
        if (!fits || !outcome.All(word => Names.IsValid(word)))
        {
            return null;
        }

        return new BlindAct((OfDeck)plain!, step)
        {
            Notes = notes,
            Outcome = outcome.FirstOrDefault(),
            Named = [.. outcome.Skip(1)],
        };
    }

    /// <summary>What a step is about that a holder's client sends by itself.</summary>
    internal sealed record Unasked(string Deck) : OfDeck(Deck)
    {
        protected override string Wire => $"blind {Deck}";
    }
}

using Fairdice.Engine.Blind;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;
using static Fairdice.Engine.Take5.Blind.BlindRound;
using static Fairdice.Protocol.Take5.Take5Line;

namespace Fairdice.Engine.Take5.Blind;

/// <summary>
/// Take 5 with <c>deal=blind</c>. These rules hold no secret, so every client plays them alongside the server. Each
/// round has a deck of its own, and in each turn the players seal their cards before any is shown.
/// </summary>
internal sealed class BlindTake5Rules(Take5Terms terms, string id, int players) : IRules, IAccusing
{
    public const string StepVerb = "blind";

    // Whoever checks a receipt multiplies every point of every pass again.
    private const int MostPoints = 100_000;

    private const string FalseSeal = "sealed something other than a card of its hand";

    private static readonly Move Lateness = new("late");

    private readonly Placing _placing = new(terms, players);
    private readonly Dictionary<int, string> _signingKeys = [];
    private readonly HashSet<int> _left = [];
    private int _rounds;
    private int _passTold;
    private bool _hasFailed;

    public BlindRound Round { get; private set; } = null!;

    public IEnumerable<int> Awaited => Seats.Where(seat => DutyOf(seat) is not null);

    public bool IsOver { get; private set; }

    public string Result => _placing.Result;

    public (int Seat, string Charge)? Cheat =>
        Deck.Cheat is { } cheat ? (Decimals.Read(cheat.Holder)!.Value, cheat.Charge) : null;

    private BlindDeck Deck => Round.Deck;

    private IEnumerable<int> Seats => Enumerable.Range(1, players);

    public void Start(IReferee referee) => BeginRound(referee);

    public void TakeDraw(DrawRandom random, IReferee referee) =>
        throw new InvalidOperationException("A blind game asks for no draw.");

    public bool HasLeft(int seat) => _left.Contains(seat);

    /// <summary>The verb of what the game waits for from a seat, if anything.</summary>
    public string? DutyOf(int seat)
    {
        if (_hasFailed || HasLeft(seat))
        {
            return null;
        }

        if (Round.OwesSeal(seat))
        {
            return "seal";
        }

        if (Round.OwesShow(seat))
        {
            return "show";
        }

        return IsChooser(seat) ? "stack" : Deck.DutyOf(HolderOf(seat));
    }

    public string DebtOf(int seat) =>
        DutyOf(seat) switch
        {
            "seal" => "choose a card",
            "show" => "show the card that it sealed",
            "open" => "open its secret",
            _ => "do its part of the deal",
        };

    /// <summary>
    /// The house cannot see a hand. All that it can do for a late player is to prompt that player's client.
    /// </summary>
    public Move? StandInMove(int seat) =>
        DutyOf(seat) switch
        {
            "stack" => new Take5Move.TakeStack(_placing.CheapestStack).ToMove(),
            "seal" when !Round.Late.Contains(seat) => Lateness,
            _ => null,
        };

    public Refusal? RefuseCard(int seat) =>
        DutyOf(seat) == "seal" ? null : _placing.RefuseCard(seat, Round.IsAt(RoundPhase.Sealing));

    public Refusal? Apply(int seat, Move move, IReferee referee)
    {
        if (_hasFailed || IsOver || HasLeft(seat))
        {
            return new Refusal(ErrorCodes.StepRefused, "your part in this game is over");
        }

        var refusal = move.Verb switch
        {
            StepVerb => TakeStep(seat, move.Arguments, referee),
            _ when move == Lateness => Prompt(seat, referee),
            _ => TakeStack(seat, move, referee),
        };
        while (refusal is null && !_hasFailed && !IsOver && TryAdvance(referee)) { }

        return refusal;
    }

    private bool IsChooser(int seat) => Round.IsAt(RoundPhase.Placing) && _placing.Chooser == seat;

    private Refusal? Prompt(int seat, IReferee referee)
    {
        if (StandInMove(seat) != Lateness)
        {
            return Refusal.OutOfOrder("only a seat that owes a card can be late, and only once in a turn");
        }

        Round.Late.Add(seat);
        referee.Tell(new Late(seat).ToEvent());
        return null;
    }

    private Refusal? TakeStack(int seat, Move move, IReferee referee)
    {
        var read = Take5Parser.ReadMove(move);
        if (read.Value is not Take5Move.TakeStack stack)
        {
            return read.Refusal ?? Refusal.NotAllowed("this table deals blind, so your client must seal your card");
        }

        if (!IsChooser(seat))
        {
            return Placing.NoStackWanted(Round.OwesSeal(seat));
        }

        _placing.Take(stack.Stack, referee);
        return null;
    }

    private Refusal? TakeStep(int seat, string text, IReferee referee)
    {
        var read = BlindStep.Read(text);
        if (read.Value is not { } step)
        {
            return read.Refusal;
        }

        if ((RefuseStep(seat, step) ?? Deck.Judge(HolderOf(seat), step)) is { } refusal)
        {
            // Of all steps, only a seal has a player waiting to hear of it.
            return step.Verb == "seal" ? refusal : refusal with { Code = ErrorCodes.StepRefused };
        }

        Deck.Take(HolderOf(seat), step);
        referee.Tell(new TableEvent.GameLine(StepVerb, $"{seat} {step}"));
        Follow(seat, step, referee);
        return null;
    }

    private Refusal? RefuseStep(int seat, BlindStep step) =>
        step.Verb switch
        {
            "commit" when _signingKeys.TryGetValue(seat, out string? key) && key != step.Arguments[0] =>
                Refusal.NotAllowed("a seat keeps one signing key for the whole game"),
            "seal" => RefuseCard(seat),
            "ask" => Refusal.NotAllowed("the rules alone deal here"),
            "show" when step.Arguments.Length > 1 => Refusal.IllegalMove("a turn shows one card"),
            "show" when DutyOf(seat) != "show" => Refusal.OutOfOrder("no card is to be shown just now"),
            "doubt" when DutyOf(seat) is not ("seal" or "open") => Refusal.OutOfOrder(
                "a doubt comes in place of a seal"
            ),
            _ => null,
        };

    /// <summary>Does what a step means to the game, now that the deck has taken it.</summary>
    private void Follow(int seat, BlindStep step, IReferee referee)
    {
        switch (step.Verb)
        {
            case "commit" when _signingKeys.TryAdd(seat, step.Arguments[0]):
                referee.Tell(new Fingerprint(seat, StepLog.FingerprintOf(step.Arguments[0])).ToEvent());
                break;
            case "seal":
                Round.Seal(seat, step.Arguments[0]);
                referee.Tell(new Chosen(seat).ToEvent());
                break;
            case "show" when step.Keys.Single() is var (position, key) && Round.OpensSeal(seat, position, key):
                Round.Show(seat, position);
                break;
            case "show":
                Deck.Accuse(HolderOf(seat), "showed another card than the one that it sealed");
                break;
            case "doubt":
                Round.Doubter ??= seat;
                break;
            case "leave":
                _left.Add(seat);
                break;
        }
    }

    /// <summary>Does the next thing that waits for nobody, and says whether there was one.</summary>
    private bool TryAdvance(IReferee referee)
    {
        if (Cheat is { } cheat)
        {
            return Fail(cheat.Charge, referee);
        }

        if (_left.Count == players)
        {
            return Fail("every player left", referee);
        }

        return Deck.Stage switch
        {
            DeckStage.Passing => TellPass(referee),
            DeckStage.Dealing => TryPlayOn(referee),
            DeckStage.Closed => EndRound(referee),
            _ => false,
        };
    }

    private bool TryPlayOn(IReferee referee)
    {
        if (Round.Phase == RoundPhase.Shuffling)
        {
            Round.Deal();
            return true;
        }

        if (TryPlayForHouse(referee))
        {
            return true;
        }

        if (Awaited.Any())
        {
            return false;
        }

        // The next steps answer all of these, and so are signed over them.
        Deck.Log.Fold();
        switch (Round.Phase)
        {
            case RoundPhase.Dealing when Round.TurnUpStarters() is { } starters:
                _placing.Lay(starters);
                BeginTurn(referee);
                break;
            case RoundPhase.Sealing:
                Round.Phase = RoundPhase.Showing;
                break;
            case RoundPhase.Showing when Round.TurnUpShown() is { } faces:
                Round.Phase = RoundPhase.Placing;
                _placing.Show(faces, referee);
                break;
            case RoundPhase.Placing when Round.HasCards:
                BeginTurn(referee);
                break;
            case RoundPhase.Placing:
                Round.Phase = RoundPhase.Over;
                _placing.TellScores(referee);
                Deck.Close();
                break;
            default:
                // Something that turned up was no card, and the secrets will tell whose doing that was.
                Deck.Close();
                break;
        }

        return true;
    }

    /// <summary>
    /// A seat that has left has no secret any more, so anyone can work out what the house plays for it.
    /// </summary>
    private bool TryPlayForHouse(IReferee referee)
    {
        foreach (int seat in _left.Order())
        {
            if (Round.OwesSeal(seat))
            {
                PlayLowest(seat, referee);
                return true;
            }

            if (Round.OwesShow(seat))
            {
                ShowSealed(seat);
                return true;
            }

            if (IsChooser(seat))
            {
                _placing.Take(_placing.CheapestStack, referee);
                return true;
            }
        }

        return false;
    }

    private void PlayLowest(int seat, IReferee referee)
    {
        if (Round.Look(seat) is not { } hand)
        {
            Deck.Close();
            return;
        }

        if (Round.Exposed.Add(seat))
        {
            referee.Tell(new FaceUp(seat, [.. hand.Keys]).ToEvent());
        }

        Round.Show(seat, hand.Values.First());
        referee.Tell(new Chosen(seat).ToEvent());
    }

    private void ShowSealed(int seat)
    {
        if (Round.FindSealed(seat, Deck.SecretOf(HolderOf(seat))!) is { } position)
        {
            Round.Show(seat, position);
        }
        else
        {
            Deck.Accuse(HolderOf(seat), FalseSeal);
        }
    }

    private void BeginRound(IReferee referee)
    {
        _rounds++;
        _passTold = 0;
        string[] holders = [.. Seats.Except(_left).Select(HolderOf)];
        Round = new BlindRound(
            new BlindDeck(id, Decimals.Write(_rounds), terms.DeckSize, holders),
            terms.TurnCount,
            players
        );
        referee.Tell(new Shuffle(_rounds).ToEvent());
    }

    private bool TellPass(IReferee referee)
    {
        if (_passTold == Deck.PassesMade + 1)
        {
            return false;
        }

        _passTold = Deck.PassesMade + 1;
        referee.Tell(new Passing(Decimals.Read(Deck.Passer)!.Value, _passTold, 2 * Deck.Holders.Count).ToEvent());
        return true;
    }

    private void BeginTurn(IReferee referee)
    {
        Round.BeginTurn();
        _placing.TellBoard(referee);
        foreach (int seat in Seats.Except(_left))
        {
            referee.Tell(seat, new CardRequest().ToEvent());
        }
    }

    private bool EndRound(IReferee referee)
    {
        if (Round.Phase != RoundPhase.Over)
        {
            return AccuseDoubter(referee);
        }

        referee.Tell(new Audited(_rounds).ToEvent());
        IsOver = _placing.IsDecided;
        if (IsOver)
        {
            return false;
        }

        int mostRounds = MostPoints / (2 * players * terms.DeckSize);
        if (_rounds == mostRounds)
        {
            return Fail(
                $"the game needs more than the {mostRounds} blind deals that a table of its size may have",
                referee
            );
        }

        BeginRound(referee);
        return true;
    }

    /// <summary>The deck closed early, and yet every step was true.</summary>
    private bool AccuseDoubter(IReferee referee)
    {
        if (Round.Doubter is not { } seat)
        {
            return Fail("a position of the deck could not be uncovered", referee);
        }

        Deck.Accuse(HolderOf(seat), "stopped the round over a hand that was sound");
        return true;
    }

    private bool Fail(string reason, IReferee referee)
    {
        _hasFailed = true;
        referee.Fail(reason);
        return false;
    }
}

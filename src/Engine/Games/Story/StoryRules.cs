using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Evaluation;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>
/// Referees a story: only a node's owner expands it, under that seat's key, and chance comes from the table's draws.
/// </summary>
internal sealed class StoryRules : IRules, IWeighed
{
    // A node with its part of the tree as `tree request` writes it, and a character with its part of the page.
    private const int NodeBytes = 320;
    private const int CharacterBytes = 4;

    private readonly StoryTerms _terms;
    private readonly MatchSetup _setup;
    private readonly Tale _tale;
    private readonly StoryUpdates _updates;
    private readonly StoryAnswers _answers;
    private readonly List<Decision> _decisions = [];

    private StoryRules(StoryTerms terms, MatchSetup setup, Tale tale)
    {
        _terms = terms;
        _setup = setup;
        _tale = tale;
        _updates = new StoryUpdates(terms, setup, tale);
        _answers = new StoryAnswers(tale);
    }

    public IEnumerable<int> Awaited => _updates.Awaited;

    public long Weight => (_tale.Budget.Nodes.Spent * NodeBytes) + (_tale.Budget.Characters.Spent * CharacterBytes);

    public bool IsOver => _tale.IsFinished;

    public string Result =>
        WireText.Words($"{(IsOver ? "ended" : "stopped")} {Decimals.Write(_tale.Moves)}", _updates.Scores);

    /// <summary>One for each move taken, in order.</summary>
    public IReadOnlyList<Decision> Decisions => _decisions;

    public static Result<IRules> Create(StoryTerms terms, MatchSetup setup)
    {
        bool areKeysSound = setup.SeatOptions.All(options => StoryLobby.AreSound(options, setup.Game, terms.Terms));
        if (setup.Players != terms.Seats || !areKeysSound)
        {
            return Refusal.NotAllowed(
                $"this story seats {terms.Seats}, and each key must have signed the game and the grammar"
            );
        }

        var tale = StoryScript.Replay(terms);
        return tale.Ok ? new StoryRules(terms, setup, tale.Value) : tale.Refusal;
    }

    public void Start(IReferee referee)
    {
        _updates.TellKeys(referee);
        _updates.Tell(referee);
    }

    public Refusal? Apply(int seat, Move move, IReferee referee)
    {
        var judged = Judge(seat, move);
        if (!judged.Ok)
        {
            return judged.Refusal;
        }

        var node = judged.Value.Node;
        bool isHeld = node.Group is not null || referee.IsDrawOwed;
        if (isHeld)
        {
            referee.Accept();
            referee.Tell(new TableEvent.GameLine("chosen", $"{seat} {node.Number}"));
        }

        _decisions.Add(judged.Value);
        _tale.Decide(judged.Value);
        if (!referee.IsDrawOwed)
        {
            _updates.Tell(referee);
        }

        return null;
    }

    public void TakeDraw(DrawRandom random, IReferee referee)
    {
        _tale.TakeDraw(random);
        _updates.Tell(referee);
    }

    public Result<IEnumerable<TableEvent.GameLine>> Answer(int seat, Move request) => _answers.To(request);

    private Result<Decision> Judge(int seat, Move message)
    {
        string? key = _setup.SeatOptions[seat - 1]["key"];
        var parsed = StoryMove.Parse(message, isSigned: key is not null);
        var found = parsed.Ok ? FindNode(seat, parsed.Value) : parsed.Refusal;
        if (!found.Ok)
        {
            return found.Refusal;
        }

        var move = parsed.Value!;
        var node = found.Value;
        if (_terms.SeatOf(node.Owner) != seat && _tale.Open.Find(node.Number) is not null)
        {
            return Refusal.NotAllowed($"node {node.Number} is seat {node.Owner}'s to expand, not yours");
        }

        if (_tale.Check(node, move.Option, move.Answer is not null) is { } refusal)
        {
            return refusal;
        }

        if (key is not null && !IsSignedBy(key, seat, node, move))
        {
            return Refusal.NotAllowed(
                $"seat {seat} has a key, and the move does not end in ` sig=` with that key's signature of it"
            );
        }

        return new Decision(node, move.Option, move.Answer, move.Signature);
    }

    private bool IsSignedBy(string key, int seat, Node node, StoryMove move)
    {
        byte[] signed = StorySignatures.Moving(_setup.Seed, seat, NodePath.DigestOf(node), move);
        return SigningKey.Verify(key, signed, move.Signature ?? "");
    }

    private Result<Node> FindNode(int seat, StoryMove move)
    {
        if (move.Node is { } number)
        {
            return _tale.Find(number) is { } named
                ? named
                : Refusal.IllegalMove($"there is no node {number}; `ask` lines give the open ones");
        }

        var own = _tale
            .Open.All.Select(offer => offer.Node)
            .Where(node => _terms.SeatOf(node.Owner) == seat && _tale.Find(node.Number) is not null)
            .ToList();
        bool TakesSuchAMove(Node node) => (node.Input is null) == (move.Answer is null);
        var oldest = own.Find(TakesSuchAMove) ?? own.FirstOrDefault();
        return oldest is null ? Refusal.IllegalMove("you have no open choice just now") : oldest;
    }
}

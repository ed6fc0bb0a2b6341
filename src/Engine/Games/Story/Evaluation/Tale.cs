using Fairdice.Engine.Fairness;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>
/// One story in the telling. The same grammar, sliders, decisions and draws always give the same one.
/// </summary>
internal sealed class Tale
{
    private readonly Evaluator _evaluator;
    private readonly Flow _flow;
    private readonly Walker _walker;
    private readonly VariableKey[] _scoreKeys;
    private readonly Dictionary<int, Node> _asked = [];
    private readonly Dictionary<int, Offer> _shown = [];
    private readonly Queue<List<Decision>> _waiting = new();
    private readonly Queue<Node> _decided = new();

    /// <summary>Settles all that it can before the first move.</summary>
    public Tale(Grammar grammar, IReadOnlyList<double> sliders)
    {
        var store = Store.Empty;
        foreach (var (slider, value) in grammar.Sliders.Zip(sliders))
        {
            store = store.With(grammar.KeyOf(new Variable(slider.Name, null), 1), new Value(value));
        }

        _evaluator = new Evaluator(grammar);
        _flow = new Flow(store, Budget);
        _scoreKeys = grammar.ScoreKeys();
        Page = new Page(Budget);
        Open = new OpenChoices(_evaluator, _flow);
        Scores = [.. _scoreKeys.Select(_ => default(Value))];
        _walker = new Walker(_evaluator, _flow, Page, Open, FinishEmpty);
        Root = new NodeMaker(_evaluator).Root();
        Root.Gap = new Gap(0, _flow.Open());
        _walker.Resume(Root);
        Settle();
    }

    public Node Root { get; }

    public Budget Budget => _evaluator.Budget;

    public Page Page { get; }

    public OpenChoices Open { get; }

    public IReadOnlyList<Value> Scores { get; private set; }

    /// <summary>How many decisions have been expanded.</summary>
    public int Moves { get; private set; }

    public bool NeedsDraw { get; private set; }

    /// <summary>The limit that stopped the story, if one did.</summary>
    public string? Failure { get; private set; }

    public bool IsFinished => Root.Part == Part.Finished && !NeedsDraw && Failure is null;

    /// <summary>The nodes expanded since the reader last cleared this.</summary>
    public List<Node> Expanded { get; } = [];

    /// <summary>The nodes that are newly asked, asked again or withdrawn, since the reader last cleared this.</summary>
    public SortedSet<int> Changed { get; } = [];

    /// <summary>A node that a player has been asked about, open or not.</summary>
    public Node? Find(int number) => _asked.GetValueOrDefault(number);

    /// <summary>Why a node cannot take that option or answer now, if it cannot.</summary>
    public Refusal? Check(Node node, int option, bool isAnswer)
    {
        if (Open.Find(node.Number) is null || Failure is not null)
        {
            return Refusal.IllegalMove($"node {node.Number} is finished");
        }

        if (node.Input is not null)
        {
            return isAnswer ? null : Refusal.IllegalMove($"node {node.Number} takes `answer {node.Number} TEXT`");
        }

        return isAnswer
            ? Refusal.IllegalMove($"node {node.Number} takes `expand {node.Number} N`")
            : CheckOption(node, option);
    }

    /// <summary>
    /// Takes a decision that has passed <see cref="Check"/>. It waits while it is secret or a draw is needed.
    /// </summary>
    public void Decide(Decision decision)
    {
        Close(decision.Node);
        if (decision.Node.Group is { } group)
        {
            group.Made.Add(decision);
            CountAsMade(group);
        }
        else
        {
            Release([decision]);
        }

        if (!NeedsDraw)
        {
            Settle();
        }
    }

    public void TakeDraw(DrawRandom draw)
    {
        _evaluator.Chance.Draw = draw;
        NeedsDraw = false;
        Settle();
    }

    private Refusal? CheckOption(Node node, int option)
    {
        // While a draw is owed an offer may be changing, and a player can only go by the one that was shown.
        var shown = _shown[node.Number].Options.Select(offer => offer.Number);
        var offered = shown.Where(number => !_evaluator.Usage.IsUsedUp(node.Definition!, number)).ToList();
        if (offered.Contains(option))
        {
            return null;
        }

        const int MostListed = 20;
        string listed = string.Join(", ", offered.Take(MostListed)) + (offered.Count > MostListed ? " ..." : "");
        return Refusal.IllegalMove(
            $"option {option} of node {node.Number} {WhyNot(node, option)}; choose from {listed}"
        );
    }

    private string WhyNot(Node node, int option)
    {
        if (option < 1 || option > node.Definition!.Options.Count)
        {
            return "does not exist";
        }

        return _evaluator.Usage.IsUsedUp(node.Definition, option) ? "is used up" : "is hidden";
    }

    private void Close(Node node)
    {
        Open.Remove(node.Number);
        _shown.Remove(node.Number);
        Changed.Remove(node.Number);
    }

    private void FinishEmpty(Node node)
    {
        node.Choice = 0;
        if (node.Group is { } group)
        {
            CountAsMade(group);
        }
    }

    private void CountAsMade(SecretGroup group)
    {
        group.Unmade--;
        if (group.Unmade == 0 && group.Made.Count > 0)
        {
            Release([.. group.Made.OrderBy(decision => decision.Node.Position)]);
        }
    }

    private void Release(List<Decision> move)
    {
        foreach (var decision in move.Where(decision => decision.Answer is null))
        {
            _evaluator.Usage.Use(decision.Node.Definition!, decision.Option);
        }

        _waiting.Enqueue(move);
    }

    private void Settle()
    {
        try
        {
            while (Step()) { }

            var store = _flow.StoreForScores();
            Scores = [.. _scoreKeys.Select(key => new Value(store[key].Number))];
            _evaluator.Chance.Draw = null;
            foreach (var offer in Open.TakeUntold())
            {
                _asked[offer.Node.Number] = offer.Node;
                _shown[offer.Node.Number] = offer;
                Changed.Add(offer.Node.Number);
            }
        }
        catch (DrawNeededException)
        {
            NeedsDraw = true;
        }
        catch (RunawayException runaway)
        {
            Failure = $"the grammar ran away: {runaway.Message}";
        }
    }

    private bool Step()
    {
        if (_walker.IsWalking)
        {
            _walker.Step();
        }
        else if (_decided.TryDequeue(out var decided))
        {
            _walker.Resume(decided);
        }
        else if (_waiting.TryDequeue(out var move))
        {
            Begin(move);
        }
        else if (Open.Review() is { } emptied)
        {
            Withdraw(emptied);
        }
        else
        {
            return false;
        }

        return true;
    }

    private void Begin(List<Decision> move)
    {
        // Whoever made this move may have seen the last draw's shares, so it gets a draw of its own.
        _evaluator.Chance.Draw = null;
        Budget.BeginMove();
        foreach (var (node, option, answer, signature) in move)
        {
            node.Choice = option;
            node.Answer = answer;
            node.Signature = signature;
            Moves++;
            Expanded.Add(node);
            _decided.Enqueue(node);
        }
    }

    private void Withdraw(Node node)
    {
        Close(node);
        if (_asked.ContainsKey(node.Number))
        {
            Changed.Add(node.Number);
        }

        FinishEmpty(node);
        _decided.Enqueue(node);
    }
}

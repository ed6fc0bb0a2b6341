using Fairdice.Engine.Story.Language;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>What a player is asked at one node. An input has no options.</summary>
internal sealed record Offer(
    Node Node,
    string Prompt,
    string Placeholder,
    IReadOnlyList<(int Number, string Label)> Options
);

/// <summary>The choices and inputs that wait for a player, oldest first.</summary>
internal sealed class OpenChoices(Evaluator evaluator, Flow flow)
{
    // Every line that a table sends is kept, so an option costs more than its label.
    private const int CharactersPerLine = 16;

    private readonly SortedDictionary<int, Offer> _offers = [];
    private readonly SortedDictionary<int, (Store Store, int UsedUp)> _weighedAt = [];
    private readonly SortedSet<int> _untold = [];
    private readonly Dictionary<Option, string> _literalLabels = new(ReferenceEqualityComparer.Instance);

    public IReadOnlyCollection<Offer> All => _offers.Values;

    public Offer? Find(int number) => _offers.GetValueOrDefault(number);

    /// <summary>Null if it is a choice with nothing available.</summary>
    public Offer? Prepare(Node node, Store store)
    {
        var options = Rank(node, store);
        return options.Count == 0 && node.Input is null ? null : Describe(node, options, store, null);
    }

    public void Add(Offer offer, Store store)
    {
        int number = offer.Node.Number;
        evaluator.Budget.Characters.Spend((offer.Options.Count + 1) * CharactersPerLine);
        _offers[number] = offer;
        _untold.Add(number);
        if (offer.Node.Definition is { IsSteady: false })
        {
            _weighedAt[number] = (store, evaluator.Usage.UsedUp);
        }

        if (_offers.Count > StoryLimits.OpenChoices)
        {
            throw new RunawayException($"over {StoryLimits.OpenChoices} choices are open at once");
        }
    }

    public void Remove(int number)
    {
        _offers.Remove(number);
        _weighedAt.Remove(number);
        _untold.Remove(number);
    }

    /// <summary>
    /// Brings the offers up to date with the variables and limits, up to the first that has no option left, which it
    /// gives.
    /// </summary>
    public Node? Review()
    {
        foreach (var (number, before) in _weighedAt.ToList())
        {
            var offer = _offers[number];
            var store = flow.StoreAt(offer.Node.Gap!.Place);
            evaluator.Budget.Steps.Spend();
            if (before == (store, evaluator.Usage.UsedUp))
            {
                continue;
            }

            var options = Rank(offer.Node, store);
            if (options.Count == 0)
            {
                return offer.Node;
            }

            if (!options.SequenceEqual(offer.Options.Select(option => option.Number)))
            {
                Add(Describe(offer.Node, options, store, offer), store);
            }

            _weighedAt[number] = (store, evaluator.Usage.UsedUp);
        }

        return null;
    }

    /// <summary>The offers that are new or changed since the last call.</summary>
    public List<Offer> TakeUntold()
    {
        List<Offer> untold = [.. _untold.Select(number => _offers[number])];
        _untold.Clear();
        return untold;
    }

    /// <summary>The numbers of the options on offer, heaviest first.</summary>
    private List<int> Rank(Node node, Store store)
    {
        if (node.Definition is null)
        {
            return [];
        }

        var available = evaluator.Available(node.Definition, node.Appearance, store, node.Owner);
        return [.. available.OrderByDescending(option => option.Weight).Select(option => option.Option)];
    }

    // A long body costs only as much as the label that is cut from it.
    private string LiteralLabelOf(Option option)
    {
        if (!_literalLabels.TryGetValue(option, out string? label))
        {
            string literal = string.Concat(option.Body.OfType<Item.Text>().Select(text => text.Content));
            label = Marks.OneLine(literal, StoryLimits.LabelLength);
            _literalLabels[option] = label;
        }

        evaluator.Budget.Characters.Spend(label.Length);
        return label;
    }

    // What a player has already been shown keeps its wording.
    private Offer Describe(Node node, List<int> options, Store store, Offer? earlier)
    {
        var labels = earlier?.Options.ToDictionary();
        string LabelOf(Option option) =>
            evaluator.Label(option.Hint, store, node.Owner) is { Length: > 0 } hint ? hint : LiteralLabelOf(option);

        return new Offer(
            node,
            earlier?.Prompt ?? evaluator.Label(node.Frame.Prompt, store, node.Owner),
            earlier?.Placeholder ?? evaluator.Label(node.Frame.Placeholder, store, node.Owner),
            options.ConvertAll(number =>
                (number, labels?.GetValueOrDefault(number) ?? LabelOf(node.Definition!.Options[number - 1]))
            )
        );
    }
}

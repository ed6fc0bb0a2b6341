using System.Globalization;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>Players take turns expanding a grammar into a story.</summary>
internal sealed class StoryGame : GameKind
{
    public override string Name => "story";

    public override string Summary => "a branching story, alone or taking turns";

    public override IReadOnlyList<string> Help =>
        [
            "play story                    The Last Lighthouse, for one",
            "play story grammar=tall-tale  outboast a rival; grammar=split is a dilemma with secret choices",
            "new story grammar=split       a table for friends to `join`; solo=yes plays every role, from=ID goes on from a receipt",
            "2                             take option 2; with several choices open, `expand NODE 2` names one",
            "answer TEXT                   fill in a blank",
            "say TEXT                      chat",
            "closing                       end the story here and get its receipt",
        ];

    public override IReadOnlyList<(string Name, Func<Bot> Create)> HouseBots => [("random", () => new StoryBot())];

    public override int DefaultDeadlineSeconds => 900;

    public override IReadOnlyCollection<string> AnswerVerbs => ["tree", "path"];

    public override Result<ResolvedTerms> Resolve(Terms asked, IDocuments documents)
    {
        if (asked["from"] is { } id)
        {
            return StoryStart.Resolve(asked, id.ToLowerInvariant(), documents);
        }

        var grammar = GrammarShelf.Find(asked[StoryTerms.GrammarKey] ?? GrammarShelf.DefaultName, documents);
        if (!grammar.Ok)
        {
            return grammar.Refusal;
        }

        var naming = StoryTerms.Naming(grammar.Value);
        if (asked[StoryTerms.SyntaxKey] is { } syntax && syntax != naming[StoryTerms.SyntaxKey])
        {
            return Refusal.Syntax($"{StoryTerms.SyntaxKey} is filled in from the grammar, so leave it out");
        }

        var attachments = new Dictionary<string, string> { [StoryTerms.GrammarKey] = grammar.Value.Source.Text };
        return new ResolvedTerms(asked.With(naming), attachments);
    }

    public override Result<GameDefinition> Define(Terms asked, IReadOnlyDictionary<string, string> attachments)
    {
        var read = StoryTerms.Read(asked, attachments);
        if (!read.Ok)
        {
            return read.Refusal;
        }

        var terms = read.Value;
        return new GameDefinition(terms.Terms, terms.Seats, terms.Seats, setup => StoryRules.Create(terms, setup))
        {
            CreateLobby = () => new StoryLobby(terms.Terms),
            Weight =
                WeightOf(terms.Grammar.Source)
                + (sizeof(char) * attachments.GetValueOrDefault(StoryTerms.StartKey, "").Length),
        };
    }

    public override GameView CreateView(TableObserver table) => new StoryView(table);

    public override Standings? StandingsOf(Receipt receipt)
    {
        var words = (receipt.Result ?? "").Split(' ').Skip(2);
        double[] scores = [.. words.Select(score => double.Parse(score, CultureInfo.InvariantCulture))];
        bool hasScoreForEachSeat = scores.Length > 0 && scores.Length == receipt.Seats.Count - 1;
        if (!hasScoreForEachSeat)
        {
            return null;
        }

        var winners = Enumerable.Range(1, scores.Length).Where(seat => scores[seat - 1] == scores.Max());
        return new Standings(scores, [.. winners]);
    }

    // Every table shares one copy of a bundled grammar.
    private static long WeightOf(GrammarSource grammar) =>
        GrammarShelf.FindBundled(grammar.Hash) is null ? grammar.Weight : 0;
}

using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Story;

/// <summary>
/// A story with no table: one person in every role, and chance from a seed. It runs the same rules and view as a table
/// does.
/// </summary>
internal sealed class LocalStory
{
    private const string Game = "test";

    private readonly TableObserver _table = new(Game, GameCatalog.Find);
    private readonly Match _match;
    private readonly SecretSource _chance;
    private readonly Action<TableEvent, StoryView>? _hear;

    /// <param name="terms">They must say <c>solo=yes</c>.</param>
    /// <param name="seed">The same seed and moves give the same story.</param>
    /// <param name="hear">Gets each line once the view has seen it.</param>
    public LocalStory(StoryTerms terms, int seed, Action<TableEvent, StoryView>? hear = null)
    {
        _chance = new SecretSource(BitConverter.GetBytes(seed));
        _hear = hear;
        _table.See(new TableEvent.TermsFixed(Terms.Empty.With("rules", "story").With(terms.Terms)));
        _table.See(new TableEvent.Seed(Game));
        _table.See(new TableEvent.Id(1));
        _table.See(new TableEvent.Size(1));
        _table.See(new TableEvent.Seated(1, "you"));
        var rules = StoryRules.Create(terms, new MatchSetup(Game, Game, [Terms.Empty])).Value!;
        _match = new Match(rules, (_, line) => Hear(line), () => { });
        _match.Start();
        TakeDraws();
    }

    public StoryView View => (StoryView)_table.View!;

    public IRules Rules => _match.Rules;

    public string? Failure => _match.Failure;

    public bool IsOver => Rules.IsOver || Failure is not null;

    public int Draws => _match.DrawsTaken;

    public static Result<StoryTerms> TermsFor(Grammar grammar, Terms sliders) =>
        StoryTerms.Read(sliders.With("solo", "yes"), grammar);

    public Refusal? Play(string typed)
    {
        var refusal = TableCommandParser.Parse(WireText.Clean(typed).Trim()).Value is Move move
            ? _match.Apply(1, move)
            : Refusal.Syntax("expected an option's number, `expand NODE N` or `answer TEXT`");
        TakeDraws();
        return refusal;
    }

    private void Hear(TableEvent line)
    {
        _table.See(line);
        _hear?.Invoke(line, View);
    }

    private void TakeDraws()
    {
        while (_match.IsDrawOwed)
        {
            _match.TakeDraw(new DrawRandom(_chance.Bytes($"draw {_match.DrawsTaken}")));
        }
    }
}

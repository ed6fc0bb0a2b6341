using Fairdice.Engine.Rolls;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Games;

/// <summary>The one place where games are registered.</summary>
internal static class GameCatalog
{
    /// <summary>Dice tables have terms too, but a play of their own instead of rules.</summary>
    public const string Dice = "dice";

    public static IReadOnlyList<GameKind> All { get; } =
    [new RollsGame(), new Story.StoryGame(), new Take5.Take5Game(), new Topple.ToppleGame()];

    public static GameKind? Find(string? name) => All.FirstOrDefault(kind => kind.Name == name);

    public static Result<ResolvedTerms> Resolve(string rules, Terms asked, IDocuments documents) =>
        Find(rules)?.Resolve(asked, documents) ?? new ResolvedTerms(asked, null);

    public static Refusal Unknown(string name) =>
        Refusal.Syntax(
            $"there are no rules called {name}; choose from {Tray.TrayTerms.Rules}, {Dice}, {string.Join(", ", All.Select(kind => kind.Name))}"
        );
}

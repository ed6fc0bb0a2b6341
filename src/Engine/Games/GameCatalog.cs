using Fairdice.Engine.Rolls;
using Fairdice.Engine.Rules;

namespace Fairdice.Engine.Games;

/// <summary>The games that come with the server.</summary>
internal static class GameCatalog
{
    /// <summary>Dice tables have terms too, but a play of their own instead of rules.</summary>
    public const string Dice = "dice";

    public static IReadOnlyList<GameKind> All { get; } =
    [new RollsGame(), new Story.StoryGame(), new Take5.Take5Game(), new Topple.ToppleGame()];

    public static GameKind? Find(string? name) => All.FirstOrDefault(kind => kind.Name == name);
}

using Fairdice.Engine.Games.Plugins;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.Engine.Games;

/// <summary>
/// The games that one server or client can play: those of the <see cref="GameCatalog"/>, and its plug-ins.
/// </summary>
internal sealed class KnownGames
{
    private KnownGames(IReadOnlyList<GameKind> all) => All = all;

    public static KnownGames Standard { get; } = new(GameCatalog.All);

    public IReadOnlyList<GameKind> All { get; }

    public string Names => string.Join(", ", All.Select(kind => kind.Name));

    /// <param name="plugins">Of several versions of one game, new tables get the last.</param>
    /// <param name="supervise">By default their code runs on the caller's thread, for as long as it likes.</param>
    /// <exception cref="ArgumentException">A game cannot be played as it describes itself.</exception>
    public static KnownGames With(IReadOnlyList<Game> plugins, Supervisor? supervise = null)
    {
        foreach (var game in plugins)
        {
            if ((PluginCheck.FindFault(game) ?? FindClash(game, plugins)) is { } fault)
            {
                throw new ArgumentException($"The game {game.GetType().Name} cannot be played: {fault}.");
            }
        }

        supervise ??= code => code();
        var kinds = plugins.GroupBy(game => game.Name).Select(versions => new PluginKind([.. versions], supervise));
        return new KnownGames([.. GameCatalog.All, .. kinds]);
    }

    public GameKind? Find(string? name) => All.FirstOrDefault(kind => kind.Name == name);

    /// <summary>Names the plug-in that these terms need, if it is not here in that version.</summary>
    public string? FindMissing(Terms terms)
    {
        if (terms["rules"] is not { } name || terms[PlainLine.VersionKey] is not { } version || IsStandard(name))
        {
            return null;
        }

        return Find(name) is PluginKind kind && kind.Has(version)
            ? null
            : WireText.Excerpt($"{name}, version {version}", 80);
    }

    public Result<ResolvedTerms> Resolve(string rules, Terms asked, IDocuments documents) =>
        Find(rules)?.Resolve(asked, documents) ?? new ResolvedTerms(asked, null);

    // Programs snapshot this line, so it goes on leaving out the tray.
    public Refusal Unknown(string name) =>
        Refusal.Syntax($"there are no rules called {name}; choose from {GameCatalog.Dice}, {Names}");

    private static bool IsStandard(string name) =>
        name is GameCatalog.Dice or TrayTerms.Rules || GameCatalog.Find(name) is not null;

    private static string? FindClash(Game game, IReadOnlyList<Game> plugins)
    {
        if (IsStandard(game.Name))
        {
            return $"the server has a game of its own called {game.Name}";
        }

        int copies = plugins.Count(other => other.Name == game.Name && other.Version == game.Version);
        return copies > 1 ? $"version {game.Version} of {game.Name} is given twice" : null;
    }
}

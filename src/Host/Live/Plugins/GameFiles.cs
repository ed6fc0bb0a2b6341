using System.Reflection;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Host.Operations;

namespace Fairdice.Host.Live.Plugins;

/// <summary>Loads the games that <c>--games</c> names.</summary>
internal static class GameFiles
{
    /// <summary>The standard games, and those in these files.</summary>
    /// <exception cref="PlainException">A file cannot be read, or holds no game that can be played.</exception>
    public static KnownGames Load(IEnumerable<string> paths, TimeProvider time)
    {
        var games = paths.Select(Path.GetFullPath).Distinct().SelectMany(GamesIn).ToList();
        try
        {
            return KnownGames.With(games, new Watchdog(time).Run);
        }
        catch (ArgumentException unfit)
        {
            throw new PlainException(unfit.Message);
        }
    }

    private static List<Game> GamesIn(string path)
    {
        if (!File.Exists(path))
        {
            throw new PlainException($"There is no file {path}; --games takes the .dll that `dotnet build` makes.");
        }

        try
        {
            var types = new GameContext(path).LoadFromAssemblyPath(path).GetExportedTypes();
            List<Game> games = [.. types.Where(IsGame).Select(type => (Game)Activator.CreateInstance(type)!)];
            return games.Count > 0 ? games : throw NoGameIn(path);
        }
        catch (BadImageFormatException)
        {
            throw new PlainException(
                $"{path} is not a .NET library; --games takes the .dll that `dotnet build` makes."
            );
        }
        catch (Exception problem) when (problem is not PlainException)
        {
            string cause = (problem is TargetInvocationException ? problem.InnerException! : problem).Message;
            throw new PlainException($"Cannot load the games in {path}: {cause}");
        }
    }

    private static bool IsGame(Type type) =>
        type.IsSubclassOf(typeof(Game)) && !type.IsAbstract && type.GetConstructor([]) is not null;

    private static PlainException NoGameIn(string path) =>
        new($"{path} has no public class that derives from Game and has a constructor without parameters.");
}

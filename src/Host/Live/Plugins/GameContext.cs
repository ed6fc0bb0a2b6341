using System.Reflection;
using System.Runtime.Loader;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Plugins;

/// <summary>Keeps one file's assemblies apart, so that two versions of a game can be loaded side by side.</summary>
internal sealed class GameContext(string path) : AssemblyLoadContext
{
    private static readonly Assembly[] Shared = [typeof(Game).Assembly, typeof(Terms).Assembly];

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        // A game must derive from our Game, whichever release it was built against, and not from a copy beside it.
        if (Array.Find(Shared, ours => ours.GetName().Name == assemblyName.Name) is { } shared)
        {
            return shared;
        }

        string beside = Path.Combine(Path.GetDirectoryName(path)!, $"{assemblyName.Name}.dll");
        return File.Exists(beside) ? LoadFromAssemblyPath(beside) : null;
    }
}

using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Host.Server;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Architecture;

/// <summary>One compiled type's use of another, each named by its source folder under <c>src</c>.</summary>
internal sealed record Reference(string FromFolder, string ToFolder, string Description);

/// <summary>The product's references by folder. Namespaces would not do, since released ones stay when their files move.</summary>
internal static partial class SourceLayout
{
    private static readonly Dictionary<string, string> FolderOfType = FindDeclarations();

    public static IReadOnlyList<IType> Types { get; } = LoadTypes();

    public static IReadOnlyList<Reference> References { get; } = [.. Types.SelectMany(ReferencesOf).Distinct()];

    /// <summary>Null for a type that is generated, or not ours. A nested type lies where its outermost type does.</summary>
    public static string? FolderOf(IType type) =>
        type is GenericParameter ? null : FolderOfType.GetValueOrDefault(type.FullName.Split('+', '`')[0]);

    private static List<IType> LoadTypes()
    {
        System.Type[] landmarks = [typeof(Terms), typeof(Receipt), typeof(FairdiceClient), typeof(RunningServer)];
        var loaded = new ArchLoader().LoadAssemblies([.. landmarks.Select(type => type.Assembly)]).Build();
        return [.. loaded.Types.Where(type => FolderOf(type) is not null)];
    }

    private static IEnumerable<Reference> ReferencesOf(IType user) =>
        from dependency in user.Dependencies
        from used in dependency.TargetGenericArguments.Select(argument => argument.Type).Append(dependency.Target)
        let folder = FolderOf(used)
        where folder is not null
        select new Reference(FolderOf(user)!, folder, $"{user.Name} uses {used.Name}");

    private static Dictionary<string, string> FindDeclarations()
    {
        string root = Repository.PathOf("src");
        var folders = new Dictionary<string, string>();
        foreach (string file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string folder = Path.GetRelativePath(root, Path.GetDirectoryName(file)!).Replace('\\', '/');
            if (folder.Split('/') is [_, "bin" or "obj", ..])
            {
                continue;
            }

            string source = File.ReadAllText(file);
            string space = Namespace().Match(source).Groups[1].Value;
            foreach (Match declaration in Declaration().Matches(source))
            {
                folders[$"{space}.{declaration.Groups[1].Value}"] = folder;
            }
        }

        return folders;
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:public|internal) (?:(?:[a-z]+ )*)(?:class|record|struct|interface|enum) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}

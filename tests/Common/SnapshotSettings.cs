using System.Runtime.CompilerServices;

namespace Fairdice.Testing;

internal static class SnapshotSettings
{
    [ModuleInitializer]
    public static void Initialize()
    {
        DiffEngine.DiffRunner.Disabled = true;
        DerivePathInfo(
            (source, _, type, method) =>
                new(Path.Combine(Path.GetDirectoryName(source)!, "Snapshots"), type.Name, method.Name)
        );
    }
}

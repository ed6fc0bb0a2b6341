using Fairdice.Host.Operations.Settings;

namespace Fairdice.Host.Live.Grammars;

/// <summary>The flags that bound what authors may publish.</summary>
internal static class GrammarSettings
{
    public static Setting<int> StorageMegabytes { get; } =
        Setting.Number(
            "max-grammar-storage-mb",
            "The room for all published grammars, in MiB; 0 turns publishing off.",
            256,
            least: 0
        );

    public static Setting<int> UploadMegabytes { get; } =
        Setting.Number("max-grammar-uploads-mb", "The memory for all unfinished uploads of grammars, in MiB.", 64);
}

using Fairdice.Host.Cli;
using Fairdice.Host.Doors.Text;
using Fairdice.Host.Settings;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Story;

/// <summary>Grammars for story tables: their store, their verb on the text door, and <c>fairdice grammar</c>.</summary>
internal sealed class StoryFeature : Feature
{
    public static Setting<int> StorageMegabytes { get; } = Setting.Number("max-grammar-storage-mb", "The room for all published grammars, in MiB; 0 turns publishing off.", 256, least: 0);

    public static Setting<int> UploadMegabytes { get; } = Setting.Number("max-grammar-uploads-mb", "The memory for all unfinished uploads of grammars, in MiB.", 64);

    public override IEnumerable<Setting> Settings => [StorageMegabytes, UploadMegabytes];

    public override void AddServices(IServiceCollection services, ServerSettings settings) =>
        services.AddSingleton<GrammarLibrary>().AddSingleton<ITextExtension, GrammarVerb>();

    public override IEnumerable<System.CommandLine.Command> Commands(Terminal terminal) => [GrammarCommand.Create(terminal)];
}

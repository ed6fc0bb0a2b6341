using Fairdice.Host.Live.Grammars;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Text;

/// <summary>Grammars for story tables: their store, and their verb on the text door.</summary>
internal sealed class GrammarsFeature : Feature
{
    public override IEnumerable<Setting> Settings =>
        [GrammarSettings.StorageMegabytes, GrammarSettings.UploadMegabytes];

    public override void AddServices(IServiceCollection services, ServerSettings settings) =>
        services.AddSingleton<GrammarLibrary>().AddSingleton<ITextExtension, GrammarVerb>();
}

using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>A table's complete terms and what they mean. A dice table has a modulo; any other has a kind.</summary>
internal sealed record Ruleset(
    Terms Terms,
    HashKind Hash,
    GameKind? Kind,
    GameDefinition Definition,
    IReadOnlyDictionary<string, string> Attachments
)
{
    public static IReadOnlyDictionary<string, string> NoAttachments { get; } = new Dictionary<string, string>();

    public string? Modulo => Kind is null ? Terms["modulo"] : null;
}

using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>What a server has stored that terms may refer to.</summary>
internal interface IDocuments
{
    /// <summary>
    /// The text of a published document of some kind, such as <c>grammar</c>, by its key or its alias.
    /// </summary>
    string? FindDocument(string kind, string reference);

    byte[]? FindReceipt(string id);
}

/// <summary>A host's words with their references fixed, and the documents that they stand for.</summary>
internal sealed record ResolvedTerms(Terms Terms, IReadOnlyDictionary<string, string>? Attachments);

using System.Collections.Immutable;
using Fairdice.Engine.Story.Language;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>The variables at one place in the story, with the values that its local assignments hide.</summary>
internal sealed class Store(
    ImmutableDictionary<VariableKey, Value> values,
    ImmutableStack<(VariableKey Key, Value Value)> hidden
)
{
    public static Store Empty { get; } = new([], []);

    public Value this[VariableKey key] => values.GetValueOrDefault(key);

    public Store With(VariableKey key, Value value, bool isLocal = false) =>
        new(values.SetItem(key, value), isLocal ? hidden.Push((key, this[key])) : hidden);

    /// <summary>Undoes the latest local assignment.</summary>
    public Store Restored() => new(values.SetItem(hidden.Peek().Key, hidden.Peek().Value), hidden.Pop());
}

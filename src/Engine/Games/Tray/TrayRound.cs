using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray;

/// <summary>A round of sealed choices that has ended.</summary>
public sealed class TrayRound
{
    internal TrayRound(IReadOnlyList<TrayLine.Choice> choices)
    {
        Name = choices[0].Round;
        Choices = choices
            .Where(choice => choice.Text is not null)
            .ToDictionary(choice => choice.Name, choice => choice.Text!, Names.Comparer);
        Missing = [.. choices.Where(choice => choice.Text is null).Select(choice => choice.Name)];
    }

    /// <summary>The round's name.</summary>
    public string Name { get; }

    /// <summary>Each choice that was unsealed, by its member's name.</summary>
    public IReadOnlyDictionary<string, string> Choices { get; }

    /// <summary>Who had not unsealed when the round was dropped or someone left. Empty if it ran its course.</summary>
    public IReadOnlyList<string> Missing { get; }
}

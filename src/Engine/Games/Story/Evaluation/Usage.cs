using Fairdice.Engine.Story.Language;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>How often each nonterminal has appeared and each limited option was taken, over the whole tree.</summary>
internal sealed class Usage
{
    private readonly Dictionary<Nonterminal, int> _appearances = [];
    private readonly Dictionary<(Nonterminal, int), int> _uses = [];

    /// <summary>Grows whenever an option is used up.</summary>
    public int UsedUp { get; private set; }

    public int AppearancesOf(Nonterminal nonterminal) => _appearances.GetValueOrDefault(nonterminal);

    /// <summary>Counts an appearance, and gives its number from 1.</summary>
    public int Appear(Nonterminal nonterminal) => _appearances[nonterminal] = AppearancesOf(nonterminal) + 1;

    public bool IsUsedUp(Nonterminal nonterminal, int option) =>
        nonterminal.Options[option - 1].Uses is { } most && _uses.GetValueOrDefault((nonterminal, option)) >= most;

    public void Use(Nonterminal nonterminal, int option)
    {
        if (nonterminal.Options[option - 1].Uses is not null)
        {
            _uses[(nonterminal, option)] = _uses.GetValueOrDefault((nonterminal, option)) + 1;
            UsedUp += IsUsedUp(nonterminal, option) ? 1 : 0;
        }
    }
}

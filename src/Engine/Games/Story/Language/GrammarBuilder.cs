using System.Text;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story.Language;

/// <summary>Gathers a file's directives and definitions into a <see cref="Grammar"/>.</summary>
internal sealed class GrammarBuilder
{
    // With `control.` before it, a slider's name must still be a term's key.
    private const int MaxSliderName = Names.MaxLength - 8;

    private readonly OrderedDictionary<string, Nonterminal> _named = [];
    private readonly OrderedDictionary<string, Slider> _sliders = [];
    private readonly List<(long Offset, int Role)> _numberedOwners = [];
    private readonly List<Item.Reference> _references = [];

    public string Title { get; set; } = "";

    public int Roles { get; private set; } = 1;

    public bool SaysPlayers { get; private set; }

    public Variable? Score { get; set; }

    public void SetRoles(int roles, bool saysPlayers)
    {
        Roles = roles;
        SaysPlayers = saysPlayers;
    }

    public void AddSlider(long offset, Slider slider)
    {
        _sliders[slider.Name] = slider;
        if (_sliders.Count > StoryLimits.Sliders || slider.Name.Length > MaxSliderName)
        {
            throw new GrammarException(
                offset,
                $"a grammar may have {StoryLimits.Sliders} sliders, with names of at most {MaxSliderName} characters",
                ErrorCodes.Limit
            );
        }
    }

    public void Define(long offset, Nonterminal definition)
    {
        _named.TryAdd(definition.Name, new Nonterminal(definition.Name, definition.Offset));
        _named[definition.Name].Merge(definition);
        _numberedOwners.Add((offset, definition.Owner?.Number ?? 0));
        _references.AddRange(Mentions.In(definition).OfType<Item.Reference>());
    }

    public Grammar Build(GrammarSource source, Scanner scan)
    {
        if (_named.Count == 0)
        {
            throw new GrammarException(
                source.Text.Length,
                "expected a definition such as `@start => {...}`, but found the end of the text"
            );
        }

        if (_numberedOwners.Find(owner => owner.Role > Roles) is { Role: > 0 } stray)
        {
            throw new GrammarException(
                stray.Offset,
                $"expected a role from 1 to {Roles}, but found #{stray.Role}; `roles {stray.Role}` would allow it"
            );
        }

        Nonterminal[] inlines =
        [
            .. _references.Select(reference => reference.Inline).OfType<Nonterminal>().OrderBy(inline => inline.Offset),
        ];
        for (int index = 0; index < inlines.Length; index++)
        {
            inlines[index].Name = $"-{Decimals.Write(index + 1)}";
        }

        return new Grammar
        {
            Source = source,
            Title = Title.Length == 0 ? Grammar.Untitled : Title,
            Roles = Roles,
            SaysPlayers = SaysPlayers,
            Score = Score,
            Sliders = [.. _sliders.Values],
            Named = _named,
            Inlines = inlines,
            Start = _named.GetValueOrDefault("start") ?? FirstUnmentioned() ?? _named.GetAt(0).Value,
            Doubts = scan.Doubts,
            Syntax = scan.Syntax,
            NeedsSecondSyntax =
                scan.Syntax == Syntax.Second
                && (scan.HasReadNewEscape || !DeclaredNames().All(name => Ascii.IsValid(name))),
        };
    }

    /// <summary>Only these count, since in <c>$nameさん</c> a grammar that sets <c>$name</c> means just that.</summary>
    private IEnumerable<string> DeclaredNames()
    {
        var set = _named.Values.SelectMany(Mentions.In).Select(Mentions.VariableSetBy).OfType<Variable>();
        return _named.Keys.Concat(_sliders.Keys).Concat(set.Select(variable => variable.Name));
    }

    private Nonterminal? FirstUnmentioned()
    {
        HashSet<string> mentioned =
        [
            .. _references
                .DistinctBy(reference => (reference.Name, reference.IsByRole))
                .SelectMany(reference => Mentions.NamesOf(reference, Roles))
                .Where(_named.ContainsKey),
        ];
        return _named.Values.FirstOrDefault(nonterminal =>
            !nonterminal.Traits.HasFlag(Traits.Random) && !mentioned.Contains(nonterminal.Name)
        );
    }
}

namespace Fairdice.Engine.Story.Language;

/// <summary>A name and its options. Only parsing changes one, so tables can share it.</summary>
internal sealed class Nonterminal(string name, long offset)
{
    private readonly List<Option> _options = [];

    /// <summary>In lower case. An inline one is <c>-K</c>.</summary>
    public string Name { get; set; } = name;

    public long Offset => offset;

    public Traits Traits { get; set; }

    /// <summary>Null leaves it to the grammar.</summary>
    public RoleRule? Owner { get; set; }

    /// <summary>How often it may appear in the whole story.</summary>
    public int? Limit { get; set; }

    public Frame? Frame { get; set; }

    public IReadOnlyList<Option> Options => _options;

    /// <summary>Whether the same options are on offer, with the same weights, wherever it appears.</summary>
    public bool IsSteady { get; private set; } = true;

    public Nonterminal Add(IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            _options.Add(option);
            IsSteady &= option is { Weight: Expr.Constant, Uses: null, Hidden: 0 };
        }

        return this;
    }

    /// <summary>Takes in another definition of the same name.</summary>
    public void Merge(Nonterminal other)
    {
        var traits = Traits | other.Traits;
        Traits = traits.HasFlag(Traits.Random) ? Traits.Random : traits;
        Owner = other.Owner ?? Owner;
        Limit = other.Limit ?? Limit;
        Frame = other.Frame ?? Frame;
        Add(other.Options);
    }
}

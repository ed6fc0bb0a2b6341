namespace Fairdice.Engine.Story.Language;

[Flags]
internal enum Traits
{
    None = 0,
    Pause = 1,
    Commit = 2,
    Random = 4,
    Secret = 8,
}

/// <summary>One part of a body or a label.</summary>
internal abstract record Item
{
    /// <summary>Source text until <see cref="Markup.Format"/> has seen its body, and then text with marks.</summary>
    internal sealed record Text(string Content) : Item;

    internal sealed record Show(Variable Variable) : Item;

    /// <summary>
    /// With a function, the variable's old value is its first argument. A local one holds for the rest of its body.
    /// </summary>
    internal sealed record Assignment(Variable Variable, Function? Function, Expr Operand, bool IsLocal) : Item;

    internal sealed record Input(Variable Variable, bool IsLocal) : Item;

    /// <summary>A nonterminal by name, or one written in place.</summary>
    internal sealed record Reference(string Name, Traits Traits, long Offset) : Item
    {
        public Frame? Frame { get; init; }

        public Nonterminal? Inline { get; init; }

        /// <summary>Whether it is <c>@#NAME</c>.</summary>
        public bool IsByRole { get; init; }
    }
}

internal sealed record Frame(Item[] Preamble, Item[] Placeholder, Item[] Prompt, Item[] Postamble)
{
    public static Frame None { get; } = new([], [], [], []);
}

/// <summary>One way to expand a nonterminal.</summary>
internal sealed record Option(Expr Weight, Item[] Hint, Item[] Body)
{
    /// <summary>How often the whole story may take it.</summary>
    public int? Uses { get; init; }

    /// <summary>How many of its nonterminal's first appearances withhold it.</summary>
    public int Hidden { get; init; }
}

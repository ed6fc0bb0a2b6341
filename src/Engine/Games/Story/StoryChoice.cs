namespace Fairdice.Engine.Story;

/// <summary>An open choice or input in a story.</summary>
public sealed class StoryChoice
{
    internal StoryChoice(int node, int seat, string prompt)
    {
        Node = node;
        Seat = seat;
        Role = seat;
        Prompt = prompt;
    }

    /// <summary>The number by which moves name it.</summary>
    public int Node { get; }

    /// <summary>Whose it is.</summary>
    public int Seat { get; }

    /// <summary>The role that it belongs to, which differs from the seat only at a solo table.</summary>
    public int Role { get; internal set; }

    /// <summary>The question, or empty.</summary>
    public string Prompt { get; }

    /// <summary>What stands in the story's text until the choice is made, or empty.</summary>
    public string Placeholder { get; internal set; } = "";

    /// <summary>Whether it wants typed text rather than an option.</summary>
    public bool IsInput => Variable is not null;

    /// <summary>What is on offer, heaviest first.</summary>
    public IReadOnlyList<StoryOption> Options => Offered;

    internal List<StoryOption> Offered { get; } = [];

    internal string? Variable { get; set; }

    internal string? PathDigest { get; set; }

    /// <summary>The move that takes an option.</summary>
    public string Expand(StoryOption option) => $"expand {Node} {option.Number}";

    /// <summary>The move that fills an input.</summary>
    public string Answer(string text) => $"answer {Node} {text}";
}

/// <summary>One option of a choice.</summary>
/// <param name="Number">From 1, in the grammar's order.</param>
/// <param name="Label">Its hint or its text, which may be empty.</param>
public sealed record StoryOption(int Number, string Label);

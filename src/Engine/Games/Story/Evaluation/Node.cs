using Fairdice.Engine.Story.Language;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>A node's stages, in order.</summary>
internal enum Part : byte
{
    Preamble,
    Choice,
    Body,
    Postamble,
    Finished,
}

/// <summary>Where a waiting node goes on: its slot in the text, and its place among the assignments.</summary>
internal sealed record Gap(int Slot, LinkedListNode<Flow.Entry> Place);

/// <summary>One nonterminal or input in a story's tree, and how far it has got.</summary>
internal sealed class Node(Node? parent, string name, int owner)
{
    public Node? Parent => parent;

    public string Name => name;

    public int Owner => owner;

    /// <summary>The part of its parent that holds it.</summary>
    public Part Within { get; } = parent?.Part ?? Part.Body;

    /// <summary>Its place among that part's items, from 1.</summary>
    public int Position { get; } = parent?.Reached ?? 0;

    /// <summary>Null for an input, and for a name that is undefined or over its limit.</summary>
    public Nonterminal? Definition { get; init; }

    public Item.Input? Input { get; init; }

    public Traits Traits { get; init; }

    public Frame Frame { get; init; } = Frame.None;

    /// <summary>Which appearance of its nonterminal this is, from 1.</summary>
    public int Appearance { get; init; }

    /// <summary>The secret choices that it opens with.</summary>
    public SecretGroup? Group { get; init; }

    public Part Part { get; set; }

    /// <summary>How many items of the current part have been taken.</summary>
    public int Reached { get; set; }

    /// <summary>The option taken, from 1, or 0 if there was none. Null until everyone may know.</summary>
    public int? Choice { get; set; }

    /// <summary>Its number on the wire, or 0 if no player was asked.</summary>
    public int Number { get; set; }

    public string? Answer { get; set; }

    public string? Signature { get; set; }

    public string? PathDigest { get; set; }

    public List<Node>? Children { get; set; }

    public int Unfinished { get; set; }

    /// <summary>The unfinished children that hold back the rest of the part.</summary>
    public int Pausing { get; set; }

    /// <summary>The secret choices of the current part.</summary>
    public SecretGroup? Secrets { get; set; }

    /// <summary>The variables assigned with <c>@=</c> that are yet to be restored.</summary>
    public Stack<VariableKey>? Locals { get; set; }

    /// <summary>Set while it waits with more to come.</summary>
    public Gap? Gap { get; set; }

    public bool Pauses => (Traits & (Traits.Pause | Traits.Secret)) != 0;

    public Item[] ItemsOf(Part part) =>
        part switch
        {
            Part.Preamble => Frame.Preamble,
            Part.Body when Choice > 0 && Definition is not null => Definition.Options[Choice.Value - 1].Body,
            Part.Postamble => Frame.Postamble,
            _ => [],
        };
}

/// <summary>The secret choices of one body.</summary>
/// <param name="size">How many there are.</param>
/// <param name="lastPosition">Where the last stands. No pause holds the body back before that.</param>
internal sealed class SecretGroup(int size, int lastPosition)
{
    public int LastPosition => lastPosition;

    public int Unmade { get; set; } = size;

    public List<Decision> Made { get; } = [];
}

/// <summary>A player's move, which may have to wait before it is expanded.</summary>
internal sealed record Decision(Node Node, int Option, string? Answer, string? Signature);

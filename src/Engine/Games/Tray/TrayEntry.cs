using Fairdice.Engine.Notation;

namespace Fairdice.Engine.Tray;

/// <summary>How an entry stands.</summary>
public enum TrayEntryState
{
    /// <summary>A roll with its results, a shuffled deck, or an entry that needs no chance.</summary>
    Complete,

    /// <summary>A roll that waits for reveals.</summary>
    Open,

    /// <summary>A roll that lacked a pledge or a reveal, and has no result.</summary>
    Void,

    /// <summary>A roll whose dice and results only its roller knows.</summary>
    Hidden,

    /// <summary>Signed and in its place, but of an unknown kind, or resting on entries that are not at hand.</summary>
    Unchecked,
}

/// <summary>One entry of a tray's ledger. <c>ToString</c> tells it in words.</summary>
public sealed record TrayEntry
{
    internal TrayEntry(int number, DateTimeOffset time, string name, string text)
    {
        Number = number;
        Time = time;
        Name = name;
        Text = text;
    }

    /// <summary>Its K, which counts from 1.</summary>
    public int Number { get; }

    /// <summary>When the server says that it was called.</summary>
    public DateTimeOffset Time { get; }

    /// <summary>Who made it.</summary>
    public string Name { get; }

    /// <summary>
    /// What it is, such as <c>roll 2d6 # damage</c> or <c>move e2e4</c>. An opened hidden roll has its dice here.
    /// </summary>
    public string Text { get; internal init; }

    /// <summary>Whether it has ended, and how.</summary>
    public TrayEntryState State { get; internal init; }

    /// <summary>Whether it was called as a hidden roll.</summary>
    public bool WasHidden { get; internal init; }

    /// <summary>Whose secrets the roll is made of, from <c>server</c> on.</summary>
    public IReadOnlyList<string> Contributors { get; internal init; } = [];

    /// <summary>
    /// Whether the checking member's own secret is among them, which proves to that member that nobody chose the
    /// result.
    /// </summary>
    public bool HasMySecret { get; internal init; }

    /// <summary>One for each separate roll in a complete roll's dice.</summary>
    public IReadOnlyList<TrayResult> Results { get; internal init; } = [];

    /// <summary>Whom the server blames for a void roll.</summary>
    public IReadOnlyList<string> Missing { get; internal init; } = [];

    /// <summary>
    /// The rolls that a member saw open when this move was made. The server may have known their results.
    /// </summary>
    public IReadOnlyList<int> OpenRolls { get; internal init; } = [];

    /// <summary>
    /// The cards that it moved, with each face that this reader may know. An audit has every card that had left its
    /// deck, with its face.
    /// </summary>
    public IReadOnlyList<TrayCard> Cards { get; internal init; } = [];

    /// <summary>The rounds of sealed choices that it ended.</summary>
    public IReadOnlyList<TrayRound> Rounds { get; internal init; } = [];

    /// <summary>The members' part in a complete shuffle.</summary>
    internal string? Mix { get; init; }

    /// <summary>Whether it closes a deck that this reader has checked, card by card, and found true.</summary>
    public bool ProvesDeck { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => string.Join('\n', TrayWords.Describe(this));
}

/// <summary>One result of a roll. <c>ToString</c> shows its dice and its total.</summary>
public sealed record TrayResult
{
    private readonly RollResult _result;

    internal TrayResult(RollResult result) => _result = result;

    /// <summary>The dice that gave it, in canonical form.</summary>
    public string Formula => _result.Formula;

    /// <summary>The total, or the first number of a shuffle or a pick.</summary>
    public long Value => _result.Value;

    /// <summary>Each die, as in <c>[17, (3)] + 4</c>.</summary>
    public string Detail => _result.Detail;

    /// <inheritdoc/>
    public override string ToString() => _result.Shown;
}

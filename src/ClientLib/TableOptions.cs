using System.Numerics;
using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.ClientLib;

/// <summary>
/// A table to host. With no limit, it starts at <see cref="HostedTable.StartAsync"/> or when the game is full.
/// </summary>
public sealed record TableOptions
{
    /// <summary>The die's number of sides, at a dice table.</summary>
    public BigInteger Sides { get; init; } = 6;

    /// <summary>The game to referee, such as <c>rolls</c> or <c>take5</c>. Null is a dice table.</summary>
    public string? Rules { get; init; }

    /// <summary>The game's terms, such as <c>width=3 height=3</c>.</summary>
    public Terms Terms { get; init; } = Terms.Empty;

    /// <summary>Start when this many players have a seat.</summary>
    public int? Size { get; init; }

    /// <summary>Start at this time.</summary>
    public DateTimeOffset? StartAt { get; init; }

    /// <summary>Decides, by name, who gets a seat. Without it everyone does.</summary>
    public Func<string, bool>? Admit { get; init; }

    /// <summary>
    /// Whether to announce a dice table's outcome as soon as it is known, rather than at
    /// <see cref="HostedTable.AnnounceAsync"/>.
    /// </summary>
    public bool AnnounceAtOnce { get; init; } = true;

    /// <summary>
    /// Any of <c>hash</c>, <c>listed</c>, <c>deadline</c> and <c>hold</c>, such as <c>hash=tiger deadline=30</c>.
    /// </summary>
    public Terms Settings { get; init; } = Terms.Empty;

    internal string RulesName => Rules?.ToLowerInvariant() ?? GameCatalog.Dice;

    /// <summary>The words that the table's terms must follow from.</summary>
    internal Terms Asked =>
        (Rules is null ? Settings.With("modulo", Hex.FromNumber(Sides)) : Settings.With(Terms)).With(
            "rules",
            RulesName
        );

    internal IEnumerable<TableCommand> Opening()
    {
        yield return new TableCommand.Opening();
        yield return Size is { } size ? new TableCommand.LimitSize(size) : new TableCommand.LimitHost();
        if (StartAt is { } time)
        {
            yield return new TableCommand.LimitTime(time);
        }

        foreach (var (key, value) in Admit is null ? Settings.With("admit", "all") : Settings)
        {
            yield return new TableCommand.Set(key, value);
        }

        yield return Rules is null
            ? new TableCommand.Modulo(Hex.FromNumber(Sides))
            : new TableCommand.Rules(RulesName, Terms);
    }
}

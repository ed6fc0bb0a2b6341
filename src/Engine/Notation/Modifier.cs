using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>A test of one die: <c>=</c>, <c>&gt;=</c> or <c>&lt;=</c>, and a number.</summary>
internal sealed record Condition(string Sign, int Target)
{
    public bool Holds(long value) =>
        Sign switch
        {
            ">=" => value >= Target,
            "<=" => value <= Target,
            _ => value == Target,
        };

    public override string ToString() => Sign + Decimals.Write(Target);
}

/// <summary>The order in which modifiers act, and in which the canonical form writes them.</summary>
internal enum Stage
{
    Explode,
    Reroll,
    Keep,
    DropHighest,
    DropLowest,
    Success,
    Failure,
}

/// <summary>What follows the dice, such as <c>kh3</c> or <c>ro&lt;=2</c>.</summary>
/// <param name="Name">Its canonical letters.</param>
/// <param name="When">Which dice it acts on; null for keeping and dropping.</param>
/// <param name="Count">How many dice it keeps or drops.</param>
internal sealed record Modifier(string Name, Condition? When, int Count = 0)
{
    public Stage Stage =>
        Name switch
        {
            "!" or "!!" or "!p" => Stage.Explode,
            "ro" or "rr" => Stage.Reroll,
            "kh" or "kl" => Stage.Keep,
            "dh" => Stage.DropHighest,
            "dl" => Stage.DropLowest,
            "cs" => Stage.Success,
            _ => Stage.Failure,
        };

    public bool ActsOn(long value) => When?.Holds(value) == true;

    public string Write(Die die)
    {
        bool goesWithoutSaying = Stage == Stage.Explode && When == new Condition("=", die.Highest);
        return goesWithoutSaying ? Name : Name + (When?.ToString() ?? Decimals.Write(Count));
    }
}

using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>Refuses a roll that reads well but is too large, could fail, or cannot be what was meant.</summary>
internal static class RollCheck
{
    public static Refusal? Refuse(IReadOnlyList<Part> parts) =>
        First(parts, RefusePart) ?? RefuseSize(parts) ?? First(parts, part => RefuseArithmetic(part.Formula));

    /// <summary>About how many numbers rolling a formula draws, rounded up.</summary>
    public static long Throws(Formula formula) =>
        formula
            .Terms()
            .Sum(term =>
                term switch
                {
                    Formula.Pool pool => pool.Count
                        * ThrowsPerDie(pool, Stage.Explode)
                        * ThrowsPerDie(pool, Stage.Reroll),
                    Formula.Pick pick => pick.Size,
                    _ => 0,
                }
            );

    private static Refusal? First<T>(IEnumerable<T> items, Func<T, Refusal?> refuse) =>
        items.Select(refuse).FirstOrDefault(refusal => refusal is not null);

    private static Refusal? RefusePart(Part part)
    {
        if (part.Times == 0)
        {
            return Refusal.Syntax("a roll is repeated at least once, as in `6#4d6`");
        }

        if (part.Formula is Formula.Pick pick)
        {
            return RefusePick(pick);
        }

        var pools = part.Formula.Terms().OfType<Formula.Pool>().ToList();
        return pools.Count == 0
            ? Refusal.Syntax($"`{WireText.Excerpt($"{part.Formula}")}` rolls no dice: {Advice.Examples}")
            : First(pools, pool => RefuseDice(pool) ?? RefuseMixture(pool) ?? RefuseModifiers(pool));
    }

    private static Refusal? RefusePick(Formula.Pick pick)
    {
        if (pick.Count == 0 || pick.Count > pick.Size)
        {
            return Refusal.Syntax($"cannot pick {pick.Count} out of {pick.Size}: `pick:6:49` picks 6 out of 49");
        }

        return pick.Count > NotationLimits.ListLength
            ? Refusal.Limit($"a shuffle or a pick gives at most {NotationLimits.ListLength} numbers")
            : null;
    }

    private static Refusal? RefuseDice(Formula.Pool pool) =>
        pool switch
        {
            { Count: 0 } => Refusal.Syntax("roll at least one die, as in `1d6`; for the worse of two, write `2d6kl1`"),
            { Die.Name: "0" } => Refusal.Syntax(
                "write `d100` for 1 to 100, `d100-1` for 0 to 99, or `d10` for 1 to 10"
            ),
            { Die.Name: "66" } => Refusal.Syntax(
                "bots disagree on `d66`: write `d6*10+d6` for tens and units, or `pick:1:66` for 1 to 66"
            ),
            _ => null,
        };

    private static Refusal? RefuseMixture(Formula.Pool pool)
    {
        bool repeatsStage = pool.Modifiers.DistinctBy(modifier => modifier.Stage).Count() < pool.Modifiers.Count;
        bool drops = (pool.At(Stage.DropHighest) ?? pool.At(Stage.DropLowest)) is not null;
        if (repeatsStage || (drops && pool.At(Stage.Keep) is not null))
        {
            return Refusal.Syntax(
                "dice take one way to explode, one to reroll, one to count, and either a keep or drops, as in `5d6!ro=1dh1dl1`"
            );
        }

        return pool.At(Stage.Failure) is not null && pool.At(Stage.Success) is null
            ? Refusal.Syntax("failures are taken from successes: write `5d10cs>=8f<=1`")
            : null;
    }

    private static Refusal? RefuseModifiers(Formula.Pool pool) =>
        First(pool.Modifiers, modifier =>
            modifier.When is { } when ? RefuseCondition(pool, modifier, when) : RefuseCount(pool, modifier)
        );

    private static Refusal? RefuseCount(Formula.Pool pool, Modifier modifier)
    {
        var (lowest, highest) = pool.Dropped(pool.Count);
        bool isPossible = modifier.Count > 0 && lowest >= 0 && highest >= 0 && lowest + highest < pool.Count;
        return isPossible
            ? null
            : Refusal.Syntax(
                $"`{Excerpt(pool)}` keeps or drops too many dice, or none: `4d6kh3` keeps 3 of 4, and `4d6dl1` drops 1"
            );
    }

    private static Refusal? RefuseCondition(Formula.Pool pool, Modifier modifier, Condition when)
    {
        if (!CanHold(pool, modifier, when))
        {
            string advice =
                modifier.Stage == Stage.Success
                    ? "each die is counted alone, so a target for the total goes in the label, as in `2d6 # needs 8`"
                    : "name a face that the die has";
            return Refusal.Syntax($"no die of `{Excerpt(pool)}` can be {when}: {advice}");
        }

        if (modifier.Stage != Stage.Explode && modifier.Name != "rr")
        {
            return null;
        }

        int stops = pool.Die.Sides - pool.Die.Meeting(when);
        if (stops == 0)
        {
            return Refusal.Syntax($"`{Excerpt(pool)}` would never end: leave a face on which the die stops");
        }

        return stops * NotationLimits.FacesPerStop < pool.Die.Sides
            ? Refusal.Limit($"a die must stop on at least 1 face in {NotationLimits.FacesPerStop}")
            : null;
    }

    private static bool CanHold(Formula.Pool pool, Modifier modifier, Condition when)
    {
        if (pool.Die.Meeting(when) > 0)
        {
            return true;
        }

        // After exploding, a die can be worth what none of its faces shows.
        return modifier.Stage != Stage.Explode
            && pool.At(Stage.Explode)?.Name switch
            {
                "!!" => when.Target > pool.Die.Lowest || pool.Die.Lowest < 0,
                "!p" => pool.Die.Meeting(when with { Target = when.Target + 1 }) > 0,
                _ => false,
            };
    }

    private static Refusal? RefuseSize(IReadOnlyList<Part> parts)
    {
        if (parts.Sum(part => (long)part.Times) > NotationLimits.Results)
        {
            return Refusal.Limit($"a roll has at most {NotationLimits.Results} results");
        }

        long dice = parts.Sum(part =>
            part.Times * part.Formula.Terms().OfType<Formula.Pool>().Sum(pool => (long)pool.Count)
        );
        if (dice > NotationLimits.Dice)
        {
            return Refusal.Limit($"a roll has at most {NotationLimits.Dice} dice");
        }

        return parts.Sum(part => part.Times * Throws(part.Formula)) > NotationLimits.Throws
            ? Refusal.Limit(
                $"a roll takes at most {NotationLimits.Throws} throws, with its explosions, rerolls and shuffled items"
            )
            : null;
    }

    private static long ThrowsPerDie(Formula.Pool pool, Stage stage)
    {
        if (pool.At(stage) is not { When: { } when } modifier)
        {
            return 1;
        }

        if (modifier.Name == "ro")
        {
            return 2;
        }

        int stops = pool.Die.Sides - pool.Die.Meeting(when);
        return (pool.Die.Sides + stops - 1) / stops;
    }

    // From the inside out, so that each bound is worked out from ones that are sound.
    private static Refusal? RefuseArithmetic(Formula formula)
    {
        if (First(formula.Operands, RefuseArithmetic) is { } refusal)
        {
            return refusal;
        }

        if (formula is Formula.Operation { Sign: '/' } division && Bounds.Of(division.Right).HoldsZero)
        {
            return Refusal.Syntax(
                "a divisor must be always above zero or always below it, as in `d6/2` or `d6/max(1,d4-1)`"
            );
        }

        return Bounds.Of(formula).Magnitude > NotationLimits.Magnitude
            ? Refusal.Limit("no step of a roll may be able to pass 10^15")
            : null;
    }

    private static string Excerpt(Formula formula) => WireText.Excerpt($"{formula}");
}

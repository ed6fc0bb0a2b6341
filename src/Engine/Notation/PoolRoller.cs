using Fairdice.Engine.Fairness;

namespace Fairdice.Engine.Notation;

/// <summary>Throws all of a pool's dice, explodes each, rerolls each, and then keeps and counts.</summary>
internal static class PoolRoller
{
    public static List<ThrownDie> Roll(Formula.Pool pool, DrawRandom random)
    {
        List<ThrownDie> dice = [.. Enumerable.Range(0, pool.Count).Select(_ => new ThrownDie(pool.Die.Throw(random)))];
        if (pool.At(Stage.Explode) is { } explode)
        {
            dice = [.. dice.SelectMany(die => Explode(die, explode, pool.Die, random))];
        }

        if (pool.At(Stage.Reroll) is { } reroll)
        {
            dice.ForEach(die => Reroll(die, reroll, pool.Die, random));
        }

        KeepAndDrop(pool, dice);
        return dice;
    }

    private static List<ThrownDie> Explode(ThrownDie first, Modifier explode, Die kind, DrawRandom random)
    {
        List<ThrownDie> chain = [first];
        int face = (int)first.Value;
        for (int times = 0; times < NotationLimits.Chain && explode.ActsOn(face); times++)
        {
            chain[^1].Explode();
            face = kind.Throw(random);
            if (explode.Name == "!!")
            {
                first.Compound(face);
            }
            else
            {
                chain.Add(new ThrownDie(explode.Name == "!p" ? face - 1 : face));
            }
        }

        return chain;
    }

    private static void Reroll(ThrownDie die, Modifier reroll, Die kind, DrawRandom random)
    {
        int most = reroll.Name == "ro" ? 1 : NotationLimits.Chain;
        for (int times = 0; times < most && reroll.ActsOn(die.Value); times++)
        {
            die.Reroll(kind.Throw(random));
        }
    }

    private static void KeepAndDrop(Formula.Pool pool, List<ThrownDie> dice)
    {
        var (lowest, highest) = pool.Dropped(dice.Count);
        foreach (var (rank, die) in dice.OrderBy(die => die.Value).Index())
        {
            if (rank < lowest || rank >= dice.Count - highest)
            {
                die.Drop();
            }
            else
            {
                die.Keep(pool);
            }
        }
    }
}

namespace Fairdice.Engine.Notation.Odds;

/// <summary>Works out a pool's distribution, in the steps by which <see cref="PoolRoller"/> rolls it.</summary>
internal sealed class PoolOdds(Formula.Pool pool, Effort effort)
{
    /// <summary>A chain of explosions is followed until its chance is less than this.</summary>
    private const double Negligible = 1e-15;

    private readonly Modifier? _explode = pool.At(Stage.Explode);
    private readonly Modifier? _reroll = pool.At(Stage.Reroll);

    public Distribution Total()
    {
        bool dropsDice = pool.Modifiers.Any(modifier => modifier.When is null);
        if (_explode is { Name: "!" or "!p" })
        {
            return dropsDice
                ? throw new NotSupportedException("it keeps some of a number of dice that is not fixed")
                : Sum(Chain(face => Rerolled(Distribution.Certain(face)).Select(pool.Worth)));
        }

        var die = Rerolled(_explode is null ? Faces(_ => true) : Chain(Distribution.Certain));
        return dropsDice ? SumOfKept(die) : Sum(die.Select(pool.Worth));
    }

    /// <summary>The chance of each of some faces; so they may add up to less than 1.</summary>
    private Distribution Faces(Func<long, bool> which)
    {
        effort.Spend(pool.Die.Sides);
        var faces = new Distribution();
        foreach (int face in Enumerable.Range(0, pool.Die.Sides).Select(pool.Die.Face).Where(face => which(face)))
        {
            faces.Add(face, 1.0 / pool.Die.Sides);
        }

        return faces;
    }

    /// <summary>The sum over one die and its explosions of what each throw is worth.</summary>
    private Distribution Chain(Func<long, Distribution> worthOf)
    {
        var ended = new Distribution();
        var going = Distribution.Certain(0);
        for (int penalty = 0; going.Mass > Negligible; penalty = _explode!.Name == "!p" ? 1 : 0)
        {
            ended.AddCase(going.Plus(Worth(Faces(face => !_explode!.ActsOn(face)), penalty, worthOf), effort), 1);
            going = going.Plus(Worth(Faces(_explode!.ActsOn), penalty, worthOf), effort);
        }

        return ended;
    }

    private Distribution Worth(Distribution faces, int penalty, Func<long, Distribution> worthOf)
    {
        var worth = new Distribution();
        foreach (var (face, chance) in faces.Chances)
        {
            var ofFace = worthOf(face - penalty);
            effort.Spend(ofFace.Chances.Count);
            worth.AddCase(ofFace, chance);
        }

        return worth;
    }

    private Distribution Rerolled(Distribution die)
    {
        if (_reroll is null || !die.Chances.Keys.Any(_reroll.ActsOn))
        {
            return die;
        }

        var after = new Distribution();
        foreach (var (value, chance) in die.Chances.Where(entry => !_reroll.ActsOn(entry.Key)))
        {
            after.Add(value, chance);
        }

        var replacement = Faces(face => _reroll.Name == "ro" || !_reroll.ActsOn(face));
        double rerolled = die.Chances.Where(entry => _reroll.ActsOn(entry.Key)).Sum(entry => entry.Value);
        after.AddCase(replacement, rerolled / replacement.Mass);
        return after;
    }

    private Distribution Sum(Distribution die) =>
        Enumerable.Repeat(die, pool.Count).Aggregate((sum, next) => sum.Plus(next, effort));

    // Goes through the values from the lowest up, deciding how many of the dice show each. Those dice take the next
    // ranks, so it is known at once how many of them are kept. sums[n] is the total when n dice have been placed.
    private Distribution SumOfKept(Distribution die)
    {
        var (lowest, highest) = pool.Dropped(pool.Count);
        var values = die.Chances.OrderBy(entry => entry.Key).ToList();
        double[] atLeast = new double[values.Count + 1];
        for (int index = values.Count - 1; index >= 0; index--)
        {
            atLeast[index] = atLeast[index + 1] + values[index].Value;
        }

        var sums = NoSums();
        sums[0].Add(0, 1);
        foreach (var (index, (value, chance)) in values.Index())
        {
            var next = NoSums();
            for (int placed = 0; placed <= pool.Count; placed++)
            {
                effort.Spend((sums[placed].Chances.Count + 1L) * (pool.Count - placed + 1));
                foreach (var (showing, odds) in Binomial(pool.Count - placed, chance / atLeast[index]))
                {
                    int kept = Math.Min(placed + showing, pool.Count - highest) - Math.Max(placed, lowest);
                    next[placed + showing].AddCase(sums[placed], odds, Math.Max(kept, 0) * pool.Worth(value));
                }
            }

            sums = next;
        }

        return sums[pool.Count];
    }

    private Distribution[] NoSums() => [.. Enumerable.Range(0, pool.Count + 1).Select(_ => new Distribution())];

    // In logarithms, since a thousand dice would overflow the count of ways and underflow the chance of each.
    private static IEnumerable<(int Hits, double Chance)> Binomial(int tries, double chance)
    {
        if (chance >= 1)
        {
            yield return (tries, 1);
            yield break;
        }

        double logWays = 0;
        for (int hits = 0; hits <= tries; hits++)
        {
            yield return (
                hits,
                Math.Exp(logWays + (hits * Math.Log(chance)) + ((tries - hits) * Math.Log(1 - chance)))
            );
            logWays += Math.Log((tries - hits) / (hits + 1.0));
        }
    }
}

using System.Diagnostics;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>Rolls a formula's terms from left to right, and writes down what fell.</summary>
internal static class Roller
{
    public static RollResult Roll(Formula formula, DrawRandom random)
    {
        if (formula is Formula.Pick pick)
        {
            int[] items = random.Shuffled(pick.Size)[..pick.Count];
            return new RollResult($"{formula}", items[0], Decimals.Join(items), IsList: true);
        }

        var rolled = Evaluate(formula, random);
        string detail = rolled.Full.Length <= NotationLimits.DetailLength ? rolled.Full : rolled.Brief;
        return new RollResult($"{formula}", rolled.Value, detail, IsList: false);
    }

    private static Rolled Evaluate(Formula formula, DrawRandom random) =>
        formula switch
        {
            Formula.Constant constant => new Rolled(constant.Value, $"{constant}", $"{constant}"),
            Formula.Negation negation => Negate(Evaluate(negation.Operand, random)),
            Formula.Operation operation => Apply(
                operation,
                Evaluate(operation.Left, random),
                Evaluate(operation.Right, random)
            ),
            Formula.Group group => Choose(group, [.. group.Members.Select(member => Evaluate(member, random))]),
            Formula.Noted noted => Evaluate(noted.Operand, random),
            Formula.Pool pool => AddUp(PoolRoller.Roll(pool, random)),
            _ => throw new UnreachableException("A pick is never part of a sum."),
        };

    private static Rolled Negate(Rolled rolled) => new(-rolled.Value, $"-{rolled.Full}", $"-{rolled.Brief}");

    private static Rolled Apply(Formula.Operation operation, Rolled left, Rolled right) =>
        new(
            operation.Apply(left.Value, right.Value),
            $"{left.Full} {operation.Sign} {right.Full}",
            $"{left.Brief} {operation.Sign} {right.Brief}"
        );

    private static Rolled Choose(Formula.Group group, List<Rolled> members) =>
        new(
            members.Select(member => member.Value).Aggregate(group.Choose),
            $"{group.Name}({string.Join(", ", members.Select(member => member.Full))})",
            $"{group.Name}({string.Join(", ", members.Select(member => member.Brief))})"
        );

    private static Rolled AddUp(List<ThrownDie> dice)
    {
        long total = dice.Sum(die => die.Worth);
        return new Rolled(total, $"[{string.Join(", ", dice)}]", $"[{dice.Count} dice: {Decimals.Write(total)}]");
    }

    /// <summary>A value, written with each die, and with only each pool's total.</summary>
    private sealed record Rolled(long Value, string Full, string Brief);
}

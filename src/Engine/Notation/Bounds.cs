namespace Fairdice.Engine.Notation;

/// <summary>Numbers between which a formula's value must lie. It need not reach them.</summary>
internal readonly record struct Bounds(double Least, double Most)
{
    public bool HoldsZero => Least <= 0 && Most >= 0;

    public double Magnitude => Math.Max(-Least, Most);

    public static Bounds Of(Formula formula) =>
        formula switch
        {
            Formula.Constant constant => new(constant.Value, constant.Value),
            Formula.Negation negation => Combine(new(0, 0), Of(negation.Operand), (zero, value) => zero - value),
            Formula.Operation operation => Combine(Of(operation.Left), Of(operation.Right), Arithmetic(operation.Sign)),
            Formula.Group group => group
                .Members.Select(Of)
                .Aggregate((one, other) => Combine(one, other, group.Name == "min" ? Math.Min : Math.Max)),
            Formula.Noted noted => Of(noted.Operand),
            Formula.Pool pool => OfPool(pool),
            _ => new(1, ((Formula.Pick)formula).Size),
        };

    private static Func<double, double, double> Arithmetic(char sign) =>
        sign switch
        {
            '+' => (left, right) => left + right,
            '-' => (left, right) => left - right,
            '*' => (left, right) => left * right,
            _ => (left, right) => Math.Floor(left / right),
        };

    private static Bounds Combine(Bounds left, Bounds right, Func<double, double, double> apply)
    {
        double[] corners =
        [
            apply(left.Least, right.Least),
            apply(left.Least, right.Most),
            apply(left.Most, right.Least),
            apply(left.Most, right.Most),
        ];
        return new(corners.Min(), corners.Max());
    }

    private static Bounds OfPool(Formula.Pool pool)
    {
        var explode = pool.At(Stage.Explode);
        var (lowest, highest) = pool.Dropped(pool.Count);
        var throws = new Bounds(
            pool.Count - lowest - highest,
            explode is null ? pool.Count - lowest - highest : pool.Count * (NotationLimits.Chain + 1.0)
        );
        int penetration = explode?.Name == "!p" ? 1 : 0;
        int worstCount = pool.At(Stage.Failure) is null ? 0 : -1;
        var worth = pool.At(Stage.Success) is null
            ? new Bounds(pool.Die.Lowest - penetration, pool.Die.Highest)
            : new Bounds(worstCount, 1);
        return Combine(throws, worth, Arithmetic('*'));
    }
}

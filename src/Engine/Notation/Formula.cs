using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>What gives one result. <see cref="object.ToString"/> is its canonical form.</summary>
internal abstract record Formula
{
    public virtual IEnumerable<Formula> Operands => [];

    /// <summary>This and all that it is made of, from left to right.</summary>
    public IEnumerable<Formula> Terms() => Operands.SelectMany(operand => operand.Terms()).Prepend(this);

    public sealed record Constant(int Value) : Formula
    {
        public override string ToString() => Decimals.Write(Value);
    }

    public sealed record Negation(Formula Operand) : Formula
    {
        public override IEnumerable<Formula> Operands => [Operand];

        public override string ToString() => $"-{Operand}";
    }

    /// <summary>Arithmetic with <c>+ - * /</c>.</summary>
    public sealed record Operation(Formula Left, char Sign, Formula Right) : Formula
    {
        public override IEnumerable<Formula> Operands => [Left, Right];

        /// <summary>Writes <c>+-5</c> as <c>-5</c>, and <c>--5</c> as <c>+5</c>.</summary>
        public static Formula Of(Formula left, char sign, Formula right) =>
            (sign, right) switch
            {
                ('+', Negation negation) => new Operation(left, '-', negation.Operand),
                ('-', Negation negation) => new Operation(left, '+', negation.Operand),
                _ => new Operation(left, sign, right),
            };

        public long Apply(long left, long right) =>
            Sign switch
            {
                '+' => left + right,
                '-' => left - right,
                '*' => left * right,
                _ => DivideDown(left, right),
            };

        public override string ToString() => $"{Left}{Sign}{Right}";

        private static long DivideDown(long dividend, long divisor)
        {
            (long quotient, long remainder) = Math.DivRem(dividend, divisor);
            bool wasRoundedUp = remainder != 0 && (remainder < 0) != (divisor < 0);
            return wasRoundedUp ? quotient - 1 : quotient;
        }
    }

    /// <summary><c>max(...)</c> or <c>min(...)</c>; with no name, plain parentheses around one formula.</summary>
    public sealed record Group(string Name, IReadOnlyList<Formula> Members) : Formula
    {
        public override IEnumerable<Formula> Operands => Members;

        public long Choose(long one, long other) => Name == "min" ? Math.Min(one, other) : Math.Max(one, other);

        public override string ToString() => $"{Name}({string.Join(',', Members)})";
    }

    public sealed record Noted(Formula Operand, string Note) : Formula
    {
        public override IEnumerable<Formula> Operands => [Operand];

        public override string ToString() => $"{Operand}[{Note}]";
    }

    /// <summary>Dice of one kind, with their modifiers in the order in which they act.</summary>
    public sealed record Pool(int Count, Die Die, IReadOnlyList<Modifier> Modifiers) : Formula
    {
        public Modifier? At(Stage stage) => Modifiers.FirstOrDefault(modifier => modifier.Stage == stage);

        /// <summary>
        /// How many of the lowest and of the highest are dropped, when this many dice lie on the table.
        /// </summary>
        public (int Lowest, int Highest) Dropped(int dice) =>
            At(Stage.Keep) switch
            {
                { Name: "kh" } keep => (dice - keep.Count, 0),
                { } keep => (0, dice - keep.Count),
                null => (At(Stage.DropLowest)?.Count ?? 0, At(Stage.DropHighest)?.Count ?? 0),
            };

        /// <summary>What a die that is kept adds to the total.</summary>
        public long Worth(long value)
        {
            if (At(Stage.Success) is not { } success)
            {
                return value;
            }

            if (success.ActsOn(value))
            {
                return 1;
            }

            return At(Stage.Failure)?.ActsOn(value) == true ? -1 : 0;
        }

        public override string ToString() =>
            $"{Count}d{Die.Name}{string.Concat(Modifiers.Select(modifier => modifier.Write(Die)))}";
    }

    /// <summary>The first <paramref name="Count"/> of a shuffle of 1 to <paramref name="Size"/>.</summary>
    public sealed record Pick(int Count, int Size) : Formula
    {
        public override string ToString() => Count == Size ? $"shuffle:{Size}" : $"pick:{Count}:{Size}";
    }
}

/// <summary>A formula, and how many times it is rolled.</summary>
internal sealed record Part(int Times, Formula Formula)
{
    public override string ToString() => Times == 1 ? $"{Formula}" : $"{Times}#{Formula}";
}

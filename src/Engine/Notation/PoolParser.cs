using Pidgin;
using static Fairdice.Engine.Notation.Symbols;
using static Pidgin.Parser;

namespace Fairdice.Engine.Notation;

/// <summary>Reads dice and their modifiers, such as <c>4d6ro=1kh3</c>.</summary>
internal static class PoolParser
{
    private static readonly Die D20 = Die.Numbered(20);

    private static readonly Parser<char, Condition> Threshold = Try(
        Map(
            (sign, target) => new Condition(sign, target),
            OneOf(Sign(">="), Sign("≥").ThenReturn(">="), Sign("<="), Sign("≤").ThenReturn("<=")),
            SignedNumber
        )
    );

    private static readonly Parser<char, Condition> Test = Threshold.Or(
        Try(Sign("=").Then(SignedNumber)).Select(Exactly)
    );

    private static readonly Parser<char, Die> Faces = OneOf(
        Number.Select(Die.Numbered),
        Sign("%").ThenReturn(Die.Numbered(100)),
        Sign("f").ThenReturn(Die.Fate),
        ListOf(SignedNumber, Sign(",")).Between(Sign("{"), Sign("}")).Select(Die.Custom)
    );

    // A short `d1` must be joined, because `8d6 d4` could as well be two rolls.
    private static readonly Parser<char, Modifier> KeepOrDrop = OneOf(
        Map((name, count) => new Modifier(name, null, count), Word("kh", "kl", "dh", "dl"), Number.Or(Return(1))),
        Try(Joined("k").Then(Digits)).Select(count => new Modifier("kh", null, count)),
        Try(Joined("d").Then(Digits)).Select(count => new Modifier("dl", null, count))
    );

    private static readonly Parser<char, Modifier> Counting = Try(
        Map((name, when) => new Modifier(name, when), Word("cs", "f"), Test)
    );

    /// <summary><c>adv</c> or <c>dis</c>, as the dice that it makes of a d20.</summary>
    public static Parser<char, Formula.Pool> Advantage { get; } =
        OneOf(Word("advantage", "adv").ThenReturn("kh"), Word("disadvantage", "disadv", "dis").ThenReturn("kl"))
            .Select(keep => new Formula.Pool(2, D20, [new Modifier(keep, null, 1)]));

    public static Parser<char, Formula> Pool { get; } =
        Try(
                Map(
                    (count, die) => new Formula.Pool(count, die, []),
                    Number.Or(Return(1)),
                    Sign("d").Or(Sign("w")).Then(Faces)
                )
            )
            .Bind(WithShorthand)
            .Bind(WithModifiers);

    public static bool IsPlainD20(Formula formula) =>
        formula is Formula.Pool { Count: 1, Modifiers: [] } pool && pool.Die == D20;

    private static Condition Exactly(int target) => new("=", target);

    /// <summary>What may come only straight after the dice.</summary>
    private static Parser<char, Formula.Pool> WithShorthand(Formula.Pool pool)
    {
        if (pool.Count >= 2)
        {
            return Threshold.Select(when => pool with { Modifiers = [new Modifier("cs", when)] }).Or(Return(pool));
        }

        return IsPlainD20(pool) ? Advantage.Or(Return(pool)) : Return(pool);
    }

    private static Parser<char, Formula> WithModifiers(Formula.Pool pool) =>
        OneOf(Exploding(pool.Die), Rerolling(pool.Die), KeepOrDrop, Counting)
            .Many()
            .Select<Formula>(more =>
                pool with
                {
                    Modifiers = [.. pool.Modifiers.Concat(more).OrderBy(modifier => modifier.Stage)],
                }
            );

    private static Parser<char, Modifier> Exploding(Die die) =>
        Map(
            (name, when) => new Modifier(name, when),
            OneOf(Sign("!!"), Sign("!p"), Sign("!")),
            Test.Or(Return(Exactly(die.Highest)))
        );

    private static Parser<char, Modifier> Rerolling(Die die) =>
        Map(
            (name, when) => new Modifier(name, when),
            Word("ro", "rr"),
            OneOf(Test, Digits.Select(Exactly), Return(Exactly(die.Lowest)))
        );
}

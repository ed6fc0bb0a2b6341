using Pidgin;
using static Fairdice.Engine.Notation.Symbols;
using static Pidgin.Parser;

namespace Fairdice.Engine.Notation;

/// <summary>Reads as much of a text as is notation. What is left is a label, or the reason for a refusal.</summary>
internal static class NotationParser
{
    private static readonly Parser<char, string> Note = Try(
        Token(letter => Typing.Fold(letter) is not ('[' or ']'))
            .ManyString()
            .Between(Sign("["), Joined("]"))
            .Select(note => note.Trim(' '))
            .Assert(note => note.Length > 0)
    );

    private static readonly Parser<char, int> AfterColon = Sign(":").Then(Number);

    private static readonly Parser<char, Formula> Pick = OneOf(
        Try(Sign("shuffle").Then(AfterColon)).Select<Formula>(size => new Formula.Pick(size, size)),
        Try(Sign("pick").Then(Map((count, size) => (Formula)new Formula.Pick(count, size), AfterColon, AfterColon)))
    );

    // `6x4d6` could as well be a product, so that `x` needs its space.
    private static readonly Parser<char, int> Times = Try(Number.Before(Sign("#").Or(Joined("x ")))).Or(Return(1));

    private static readonly Parser<char, Part> OnePart = Try(
        Map((times, formula) => new Part(times, formula), Times, Pick.Or(Sum(NotationLimits.Depth).Bind(WithAdvantage)))
    );

    private static readonly Parser<char, (List<Part>, string)> Whole = Map(
        (parts, rest) => (parts, rest),
        ListOf(OnePart, Sign(";").Or(Sign(","))).Or(Return(Unit.Value).Select(_ => new List<Part>())),
        Any.ManyString()
    );

    public static (List<Part> Parts, string Unread) Read(string tidy) => Whole.ParseOrThrow(tidy);

    // Each level of parentheses has its own parser, so no input can recurse deeper than the limit.
    private static Parser<char, Formula> Sum(int depth)
    {
        var plain = PoolParser.Pool.Or(Number.Select<Formula>(value => new Formula.Constant(value)));
        var atom = depth == 0 ? plain : plain.Or(Group(Sum(depth - 1)));
        var noted = Map(
            (term, note) => note.HasValue ? new Formula.Noted(term, note.Value) : term,
            atom,
            Note.Optional()
        );
        var factor = noted.Or(Sign("-").Then(noted).Select<Formula>(term => new Formula.Negation(term)));
        return Chain(Chain(factor, Sign("*").Or(Sign("/"))), Sign("+").Or(Sign("-")));
    }

    private static Parser<char, Formula> Group(Parser<char, Formula> inner) =>
        Map(
                (name, members) => new Formula.Group(name, members),
                OneOf(Sign("max"), Sign("min"), Return("")),
                ListOf(inner, Sign(",")).Between(Sign("("), Sign(")"))
            )
            .Assert(group => (group.Name.Length == 0) == (group.Members.Count == 1))
            .Cast<Formula>();

    private static Parser<char, Formula> Chain(Parser<char, Formula> operand, Parser<char, string> sign) =>
        Map(
            (first, rest) => rest.Aggregate(first, (left, next) => Formula.Operation.Of(left, next.Sign, next.Right)),
            operand,
            Try(Map((text, right) => (Sign: text[0], Right: right), sign, operand)).Many()
        );

    /// <summary>In <c>d20+5 adv</c> the word belongs to the d20, if that comes first and there is no other.</summary>
    private static Parser<char, Formula> WithAdvantage(Formula formula)
    {
        bool isClear =
            PoolParser.IsPlainD20(Leftmost(formula))
            && formula.Terms().Count(term => term is Formula.Pool { Die.Sides: 20 }) == 1;
        return isClear
            ? PoolParser.Advantage.Select(pool => WithLeftmost(formula, pool)).Or(Return(formula))
            : Return(formula);
    }

    private static Formula Leftmost(Formula formula) =>
        formula is Formula.Operation operation ? Leftmost(operation.Left) : formula;

    private static Formula WithLeftmost(Formula formula, Formula term) =>
        formula is Formula.Operation operation ? operation with { Left = WithLeftmost(operation.Left, term) } : term;
}

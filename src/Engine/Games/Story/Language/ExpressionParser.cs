using Pidgin;
using static Fairdice.Engine.Story.Language.Scanner;
using static Pidgin.Parser;

namespace Fairdice.Engine.Story.Language;

/// <summary>Variables and expressions. These only fail, never throw for syntax: what is not an expression may be text.</summary>
internal sealed class ExpressionParser
{
    private readonly Scanner _scan;

    public ExpressionParser(Scanner scan)
    {
        _scan = scan;
        var role = OneOf(
            Char('#').ThenReturn(RoleRule.Same),
            Char('+').ThenReturn(RoleRule.Next),
            Char('-').ThenReturn(RoleRule.Previous)
        );
        var index = scan.Positive.Select(number => new RoleRule(number, 0));
        var bracedName = scan.Name.Between(Char('{'), Char('}'));

        Parser<char, Variable> Form(Parser<char, string> name, Parser<char, RoleRule> suffix) =>
            Try(
                Char('$')
                    .Then(
                        OneOf(
                            Map((rule, text) => new Variable(text, rule), role, name),
                            Map(
                                (text, rule) => new Variable(text, rule.GetValueOrDefault()),
                                name,
                                Try(suffix).Optional()
                            )
                        )
                    )
            );

        BareVariable = Form(scan.Name, Sign("$#").ThenReturn(RoleRule.Same).Or(index).Between(Char('['), Char(']')));
        BracedVariable = Form(bracedName, scan.Space.Then(index.Between(Char('['), Char(']'))));

        var inner = scan.Nested(() => Expression!.Between(scan.Space));
        Expression = scan.Wanted(
            OneOf(
                Number(),
                Quoted('"'),
                Quoted('\''),
                BareVariable.Or(BracedVariable).Select<Expr>(variable => new Expr.Lookup(variable)),
                inner.Between(Char('('), scan.Wanted(Char(')'), "`)`")),
                Call(inner)
            ),
            "a number, a string, a variable or a function such as &add(1, 2)"
        );
    }

    public Parser<char, Variable> BareVariable { get; }

    public Parser<char, Variable> BracedVariable { get; }

    public Parser<char, Expr> Expression { get; }

    private static string NameOf(Function function) => function.ToString().ToLowerInvariant();

    private Parser<char, Expr> Number() =>
        Try(
            Map(
                Expr (sign, size) => new Expr.Constant(new Value(sign * size)),
                OneOf(Char('-').ThenReturn(-1), Char('+').ThenReturn(1), Return(1)),
                _scan.Unsigned
            )
        );

    private Parser<char, Expr> Quoted(char quote) =>
        _scan
            .Run(text => Runs.Quoted(text, quote))
            .Or(Return(""))
            .Between(Char(quote), _scan.Wanted(Char(quote), $"the string's closing {quote}"))
            .Select(source => source.Replace($"\\{quote}", quote.ToString(), StringComparison.Ordinal))
            .Select<Expr>(source => new Expr.Constant(new Value(Markup.Unescape(source), source)));

    private Parser<char, Expr> Call(Parser<char, Expr> argument)
    {
        var functions = System.Enum.GetValues<Function>();
        var calls = functions.Select(function =>
        {
            int count = function switch
            {
                Function.Not or Function.Expand => 1,
                Function.If => 3,
                _ => 2,
            };
            string takes = $"as &{NameOf(function)} takes {count} argument{(count == 1 ? "" : "s")}";
            return _scan
                .Keyword(NameOf(function))
                .Then(_scan.Space)
                .Then(_scan.Wanted(Char('('), "`(`"))
                .Then(
                    Map(
                        Expr (first, rest) => new Expr.Call(function, [first, .. rest]),
                        argument,
                        _scan.Wanted(Char(','), $"`,`, {takes}").Then(argument).Repeat(count - 1)
                    )
                )
                .Before(_scan.Wanted(Char(')'), $"`)`, {takes}"));
        });
        return Char('&')
            .Then(_scan.Wanted(OneOf(calls), $"one of the functions {string.Join(' ', functions.Select(NameOf))}"));
    }
}

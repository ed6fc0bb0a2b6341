using Pidgin;
using static Fairdice.Engine.Story.Language.Scanner;
using static Pidgin.Parser;

namespace Fairdice.Engine.Story.Language;

/// <summary>
/// Variables and expressions. These only fail, never throw for syntax: what is not an expression may be text.
/// </summary>
internal sealed class ExpressionParser
{
    private readonly Scanner _scan;

    public ExpressionParser(Scanner scan)
    {
        _scan = scan;
        var index = scan.Positive.Select(number => new RoleRule(number, 0));
        var ownRole = Sign("$#").ThenReturn(RoleRule.Same);
        BareVariable = VariableWith(scan.Name, InBrackets(ownRole.Or(index)));
        BracedVariable = VariableWith(scan.Name.Between(Char('{'), Char('}')), scan.Space.Then(InBrackets(index)));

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

    private static Parser<char, RoleRule> InBrackets(Parser<char, RoleRule> role) => role.Between(Char('['), Char(']'));

    /// <summary>A role may stand before the name, as in <c>$#x</c>, or after it, as in <c>$x[2]</c>.</summary>
    private static Parser<char, Variable> VariableWith(Parser<char, string> name, Parser<char, RoleRule> suffix)
    {
        var prefix = OneOf(
            Char('#').ThenReturn(RoleRule.Same),
            Char('+').ThenReturn(RoleRule.Next),
            Char('-').ThenReturn(RoleRule.Previous)
        );
        var prefixed = Map((role, text) => (Name: text, Role: (RoleRule?)role), prefix, name);
        var plain = Map(
            (text, role) => (Name: text, Role: (RoleRule?)role.GetValueOrDefault()),
            name,
            Try(suffix).Optional()
        );
        var written = Char('$').Then(prefixed.Or(plain));
        return Try(Map((offset, found) => new Variable(found.Name, found.Role, offset), CurrentOffset, written));
    }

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
            .Select<Expr>(source => new Expr.Constant(new Value(Markup.Unescape(_scan.Unescape(source)), source)));

    private Parser<char, Expr> Call(Parser<char, Expr> argument)
    {
        var functions = System.Enum.GetValues<Function>();
        var calls = OneOf(functions.Select(function => CallOf(function, argument)));
        return Char('&')
            .Then(_scan.Wanted(calls, $"one of the functions {string.Join(' ', functions.Select(NameOf))}"));
    }

    private Parser<char, Expr> CallOf(Function function, Parser<char, Expr> argument)
    {
        int count = function switch
        {
            Function.Not or Function.Expand => 1,
            Function.If => 3,
            _ => 2,
        };
        string takes = $"as &{NameOf(function)} takes {count} argument{(count == 1 ? "" : "s")}";
        var opening = _scan.Keyword(NameOf(function)).Then(_scan.Space).Then(_scan.Wanted(Char('('), "`(`"));
        var laterArguments = _scan.Wanted(Char(','), $"`,`, {takes}").Then(argument).Repeat(count - 1);
        var call = Map(Expr (first, rest) => new Expr.Call(function, [first, .. rest]), argument, laterArguments);
        return call.Between(opening, _scan.Wanted(Char(')'), $"`)`, {takes}"));
    }
}

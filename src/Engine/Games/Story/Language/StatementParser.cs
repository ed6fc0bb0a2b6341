using Pidgin;
using static Fairdice.Engine.Story.Language.Scanner;
using static Pidgin.Parser;

namespace Fairdice.Engine.Story.Language;

/// <summary>The items that start with a variable: inputs, assignments, and the variable shown.</summary>
internal static class StatementParser
{
    private delegate Item Statement(Variable variable);

    public static Parser<char, Item> Create(Scanner scan, ExpressionParser expressions, LabelParser labels)
    {
        var end = scan.LineSpace.Then(
            scan.Wanted(LabelParser.StatementEnd, "`;` or a line break after the value (there are no infix operators)")
        );
        var sign = OneOf("@= = += -= *= /=".Split(' ').Select(Sign)).Before(Not(Char('>')));
        var input = Sign("@=?").Or(Sign("=?")).Before(Char(';').Optional()).Select(Ask);
        var step = Sign("++").Or(Sign("--")).Before(end).Select(found => Assign(found, Expr.One));
        var assignment = Map(Assign, sign, scan.LineSpace.Then(expressions.Expression).Before(end));
        var statement = Try(scan.LineSpace.Then(OneOf(input, step, assignment)));

        // A broken assignment may still be a shown variable and some text. The author hears of it either way.
        var doubt = Lookahead(Try(scan.LineSpace.Then(sign))).Select(_ => NoteBrokenAssignment(scan)).Optional();
        var bareEnd = labels.ShowEnd.Or(
            CurrentOffset.Select<Unit>(_ => throw scan.Mistake(scan.Furthest.Offset, scan.Furthest.What))
        );
        var start = CurrentOffset.Select(offset => scan.Furthest = (offset, "an assignment"));

        Parser<char, Item> Form(Parser<char, Variable> variable, Parser<char, Unit> showEnd) =>
            Map(
                (found, make) => make(found),
                variable.Before(start),
                statement.Or(doubt.Then(showEnd).ThenReturn<Statement>(found => new Item.Show(found)))
            );

        return Form(expressions.BareVariable, bareEnd).Or(Form(expressions.BracedVariable, Return(Unit.Value)));
    }

    private static Unit NoteBrokenAssignment(Scanner scan)
    {
        var (offset, wanted) = scan.Furthest;
        scan.Doubts.Add((offset, $"this assignment is shown as text: {scan.Describe(offset, wanted)}"));
        return Unit.Value;
    }

    private static Statement Ask(string sign) => variable => new Item.Input(variable, IsLocal: sign[0] == '@');

    private static Statement Assign(string sign, Expr operand) =>
        variable => new Item.Assignment(
            variable,
            sign[0] switch
            {
                '+' => Function.Add,
                '-' => Function.Sub,
                '*' => Function.Mul,
                '/' => Function.Div,
                _ => null,
            },
            operand,
            IsLocal: sign[0] == '@'
        );
}

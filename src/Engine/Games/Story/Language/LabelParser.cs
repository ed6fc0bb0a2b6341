using Pidgin;
using static Fairdice.Engine.Story.Language.Scanner;
using static Pidgin.Parser;

namespace Fairdice.Engine.Story.Language;

/// <summary>
/// Labels: text, shown variables and bare names, as in hints, prompts and what <c>&amp;expand</c> reads.
/// </summary>
internal sealed class LabelParser
{
    private readonly Scanner _scan;
    private readonly Parser<char, Item[]> _whole;

    public LabelParser(Scanner scan, ExpressionParser expressions)
    {
        _scan = scan;
        Text = scan.Text.Select<Item>(source => new Item.Text(source));
        var noAssignment = Lookahead(Try(Not(Char('=').Then(Not(Char('>'))))));
        ShowEnd = StatementEnd.Or(noAssignment);
        var reference = Map(
            Item (offset, name) => new Item.Reference(name, Traits.None, offset),
            CurrentOffset,
            Char('@').Then(scan.Name)
        );
        var shown = expressions.BracedVariable.Or(Try(expressions.BareVariable.Before(ShowEnd)));
        var item = OneOf(Text, Try(reference), shown.Select<Item>(variable => new Item.Show(variable)));
        Label = item.Many().Select(items => items.ToArray());
        var straySign = Any.Select<Item>(sign => new Item.Text(Markup.Escape(sign.ToString())));
        _whole = item.Or(straySign).Many().Select(Markup.Format);
    }

    public static Parser<char, Unit> StatementEnd { get; } = Sign(";").Or(Sign("\n")).IgnoreResult().Or(End);

    public Parser<char, Item> Text { get; }

    /// <summary>What may follow a bare variable that is shown.</summary>
    public Parser<char, Unit> ShowEnd { get; }

    /// <summary>It may be empty, and its text is still source.</summary>
    public Parser<char, Item[]> Label { get; }

    public static LabelParser Create(Syntax syntax)
    {
        var scan = new Scanner(syntax);
        return new LabelParser(scan, new ExpressionParser(scan));
    }

    /// <summary>Reads any string as a label. A sign that a label cannot hold stays as text.</summary>
    public Item[] Read(string source)
    {
        try
        {
            return _scan.Parse(_whole, source);
        }
        catch (GrammarException)
        {
            // Only a limit gets here, such as that on a name's length.
            return [new Item.Text(Markup.Unescape(source))];
        }
    }
}

using Pidgin;
using static Fairdice.Engine.Story.Language.Scanner;
using static Pidgin.Parser;

namespace Fairdice.Engine.Story.Language;

/// <summary>
/// Options, frames and their items. Only flat text is ever read twice, so nesting costs no backtracking.
/// </summary>
internal sealed class BodyParser
{
    private static readonly Option Headless = new(Expr.One, [], []);

    private readonly Scanner _scan;
    private readonly Parser<char, Item[]> _label;
    private readonly Parser<char, Item[]> _items;
    private readonly Parser<char, int> _times;

    public BodyParser(Scanner scan, ExpressionParser expressions)
    {
        var labels = new LabelParser(scan, expressions);
        Parser<char, Item> item = null!;
        _scan = scan;
        _label = labels.Label;
        _items = scan.Nested(() => item.Many().Select(Markup.Format));
        _times = OneOf(
            scan.Keyword("once").ThenReturn(1),
            scan.Keyword("twice").ThenReturn(2),
            scan.Keyword("thrice").ThenReturn(3)
        );
        Limit = Bracketed(_times.Or(Counted("use")));
        Frame = ReadFrame();

        // Word lists make up most large grammars, and parse several times faster without trying each word as a head.
        var bare = scan.BareOption.Select(text => Headless with { Body = Markup.Format([new Item.Text(text)]) });
        var headed = Map((head, body) => head with { Body = body }, Head(expressions.Expression), _items);
        Options = bare.Or(headed)
            .SeparatedAtLeastOnce(Char('|').Then(scan.Space))
            .Between(Char('{'), scan.Required(Char('}'), "`|` or `}`"));
        item = OneOf(labels.Text, StatementParser.Create(scan, expressions, labels), Reference());
    }

    public static Parser<char, Traits> Flags { get; } =
        OneOf(
                Char(';').ThenReturn(Traits.Pause),
                Char('!').ThenReturn(Traits.Commit),
                Char('?').ThenReturn(Traits.Random)
            )
            .Many()
            .Select(flags => flags.Aggregate(Traits.None, (all, flag) => all | flag));

    public Parser<char, int> Limit { get; }

    public Parser<char, Frame> Frame { get; }

    /// <summary>With their braces.</summary>
    public Parser<char, IEnumerable<Option>> Options { get; }

    private static Option Gated(Expr weight, Item[] hint, IEnumerable<Gate> gates) =>
        gates.Aggregate(new Option(weight, Markup.Format(hint), []), (option, gate) =>
            option with
            {
                Uses = gate.Uses ?? option.Uses,
                Hidden = gate.Hidden ?? option.Hidden,
            }
        );

    private Parser<char, int> Counted(string word) =>
        _scan.Keyword(word).Then(_scan.Space).Then(_times.Or(_scan.Positive));

    private Parser<char, int> Bracketed(Parser<char, int> inside) =>
        Try(inside.Between(_scan.Space).Between(Char('['), Char(']'))).Before(_scan.Space);

    private Parser<char, Option> Head(Parser<char, Expr> expression)
    {
        var limiting = Limit.Select(uses => new Gate(uses, Hidden: null));
        var hiding = Bracketed(Counted("hide")).Select(hidden => new Gate(Uses: null, hidden));
        var gates = limiting.Or(hiding).Many();
        var hinted = Map((hint, found) => (Hint: hint, Gates: found), _label, _scan.Space.Then(gates))
            .Before(Sign("=>"));
        var unhinted = gates.Before(Sign("==>")).Select(found => (Hint: Array.Empty<Item>(), Gates: found));
        var weighted = Map(
            (weight, rest) => Gated(weight, rest.Hint, rest.Gates),
            expression.Between(_scan.Space),
            Sign("=>").Then(hinted).Or(unhinted)
        );
        var unweighted = hinted.Select(head => Gated(Expr.One, head.Hint, head.Gates));
        return OneOf(Try(weighted), Try(unweighted), Return(Headless));
    }

    private Parser<char, Frame> ReadFrame()
    {
        var bar = _scan.Required(
            Char('|'),
            "`|` (a frame with more than labels is [preamble|placeholder|prompt|postamble])"
        );
        var label = _label.Select(Markup.Format);
        var labelsOnly = Map(
            (first, second) => second.HasValue ? new Frame([], first, second.Value, []) : new Frame([], [], first, []),
            label,
            Char('|').Then(label).Optional()
        );
        var full = Map(
            (preamble, placeholder, prompt, postamble) => new Frame(preamble, placeholder, prompt, postamble),
            _items,
            bar.Then(label),
            bar.Then(label),
            Char('|').Then(_items).Or(Return(Array.Empty<Item>()))
        );
        return Char('[')
            .Then(Try(labelsOnly.Before(Char(']'))).Or(full.Before(_scan.Required(Char(']'), "the frame's `]`"))))
            .Before(_scan.Space);
    }

    private Parser<char, Item> Reference()
    {
        var name = _scan.Required(_scan.Name, @"a name after `@` (as text, write `\@`)");
        var named = Map(
            (offset, found, traits) => new Item.Reference(found, traits, offset),
            CurrentOffset,
            Char('@').Then(name),
            Flags
        );
        var inline = Map(
            (offset, options, traits) =>
                new Item.Reference("", traits, offset) { Inline = new Nonterminal("", offset).Add(options) },
            CurrentOffset,
            Options,
            Flags
        );
        var target = _scan.Required(named.Or(inline), @"`@name` or `{` after a frame (as text, write `\[` and `\]`)");
        var byRole = Map(
            (offset, found) => new Item.Reference(found, Traits.None, offset) { IsByRole = true },
            CurrentOffset,
            Sign("@#").Then(name)
        );
        var framed = Map((frame, reference) => reference with { Frame = frame }, Frame, target);
        return OneOf(byRole, named, inline, framed).Cast<Item>();
    }

    /// <summary>One bracket after a hint or a weight: <c>[use N]</c> or <c>[hide N]</c>.</summary>
    private readonly record struct Gate(int? Uses, int? Hidden);
}

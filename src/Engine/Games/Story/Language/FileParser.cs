using Fairdice.Protocol.Story;
using Pidgin;
using static Fairdice.Engine.Story.Language.Scanner;
using static Pidgin.Parser;

namespace Fairdice.Engine.Story.Language;

/// <summary>A whole file: directives and definitions, in any order.</summary>
internal sealed class FileParser(Scanner scan)
{
    private readonly ExpressionParser _expressions = new(scan);
    private readonly GrammarBuilder _builder = new();

    /// <exception cref="GrammarException">The text is not a grammar.</exception>
    public Grammar Parse(GrammarSource source)
    {
        var entry = Directive().Or(Definition(new BodyParser(scan, _expressions)));
        var end = scan.Required(
            End,
            "a definition such as `@name => {...}`, or one of title, roles, players, score, undo and control"
        );
        scan.Parse(scan.Space.Then(entry.Before(scan.Space).SkipMany()).Then(end), source.Text);
        return _builder.Build(source, scan);
    }

    private static Parser<char, Unit> Do<T>(Parser<char, T> parser, Action<long, T> act) =>
        Map(
            (offset, value) =>
            {
                act(offset, value);
                return Unit.Value;
            },
            CurrentOffset,
            parser
        );

    private Parser<char, T> After<T>(string keyword, Parser<char, T> rest) =>
        scan.Keyword(keyword).Then(scan.Space).Then(rest);

    private Parser<char, Unit> Need(string sign) => scan.Required(Sign(sign), $"`{sign}`").Then(scan.Space);

    private Parser<char, Unit> Directive()
    {
        var title = Need("{").Then(Caption()).Before(Need("}"));
        var count = scan.Required(
            scan.Positive.Assert(roles => roles <= StoryLimits.Roles),
            $"a number from 1 to {StoryLimits.Roles}"
        );
        var score = scan.Required(_expressions.BareVariable, "a variable such as `$#points`");
        var wait = scan.Required(scan.Keyword("wait"), "`wait`").Then(scan.Space).Then(Need(":")).Then(Number());
        var sliders = Do(Control(), _builder.AddSlider).SeparatedAtLeastOnce(Char(',').Then(scan.Space));
        return OneOf(
            After("title", Do(title, (_, text) => _builder.Title = text)),
            After("roles", Do(count, (_, roles) => _builder.SetRoles(roles, saysPlayers: false))),
            After("players", Do(count, (_, roles) => _builder.SetRoles(roles, saysPlayers: true))),
            After("score", Do(score, (_, variable) => _builder.Score = variable)),
            After("undo", Need("{").Then(wait).Then(Need("}"))),
            After("control", sliders.IgnoreResult())
        );
    }

    /// <summary>A title, or the name of a slider's end. It may be empty.</summary>
    private Parser<char, string> Caption() =>
        scan.Text.Or(Return("")).Select(source => Marks.OneLine(Markup.Unescape(source), StoryLimits.TitleLength));

    private Parser<char, double> Number() => scan.Required(scan.Unsigned, "a number").Before(scan.Space);

    private Parser<char, Slider> Control()
    {
        var variable = scan.Required(Char('$').Then(scan.Name), "a variable such as `$luck`").Before(scan.Space);
        var ends = Map(
            (low, high) => (Low: low, High: high),
            Char('{').Then(Caption()).Before(Need("=>")),
            Caption().Before(Need("}"))
        );
        var fraction = scan.Required(Number().Assert(value => value <= 1), "a number from 0 to 1");
        return Map(
            (offset, name, named, value) => new Slider(name, named.Low, named.High, value) { Offset = offset },
            CurrentOffset,
            variable,
            ends.Optional().Select(found => found.GetValueOrDefault()),
            Char('=').Then(scan.Space).Then(fraction).Or(Return(0.5))
        );
    }

    private Parser<char, Unit> Definition(BodyParser bodies)
    {
        var prefix = DefinitionPrefix();
        var definition = Map(
            (prefixes, offset, name, flags, limit, frame, options) =>
                new Nonterminal(name, offset)
                {
                    Traits = prefixes.Aggregate(flags, (all, found) => all | found.Traits),
                    Owner = prefixes.LastOrDefault(found => found.Owner is not null)?.Owner,
                    Limit = limit.HasValue ? limit.Value : null,
                    Frame = frame.GetValueOrDefault(),
                }.Add(options),
            prefix.Before(scan.Space).Many(),
            CurrentOffset,
            scan.Required(Char('@'), "`@name`").Then(scan.Required(scan.Name, "a name after `@`")),
            BodyParser.Flags.Before(scan.Space),
            bodies.Limit.Optional().Before(Need("=>")),
            bodies.Frame.Optional(),
            scan.Required(bodies.Options, "`{` and the options")
        );
        return Lookahead(Char('@').IgnoreResult().Or(prefix.IgnoreResult())).Then(Do(definition, _builder.Define));
    }

    private Parser<char, Prefix> DefinitionPrefix()
    {
        Traits[] traits = [Traits.Pause, Traits.Commit, Traits.Random, Traits.Secret];
        var trait = OneOf(traits.Select(found => scan.Keyword(found.ToString()).ThenReturn(new Prefix(found, null))));
        var role = OneOf(
            scan.Positive.Select(number => new RoleRule(number, 0)),
            Sign("+").Or(scan.Keyword("next")).ThenReturn(RoleRule.Next),
            Sign("-").Or(scan.Keyword("previous")).ThenReturn(RoleRule.Previous),
            Sign("=").Or(scan.Keyword("same")).ThenReturn(RoleRule.Same)
        );
        var owner = Char('#').Then(scan.Required(role, "a role's number, +, -, =, next, previous or same"));
        return trait.Or(owner.Select(rule => new Prefix(Traits.None, rule)));
    }

    private sealed record Prefix(Traits Traits, RoleRule? Owner);
}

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
        return _builder.Build(source, scan.Doubts);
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
        var text = scan.Run(Runs.Text)
            .Or(Return(""))
            .Select(source => Marks.OneLine(Markup.Unescape(source), StoryLimits.TitleLength));
        var count = scan.Required(
            scan.Positive.Assert(roles => roles <= StoryLimits.Roles),
            $"a number from 1 to {StoryLimits.Roles}"
        );
        var number = scan.Required(scan.Unsigned, "a number").Before(scan.Space);
        var slider = Map(
            (name, ends, value) => new Slider(name, ends.GetValueOrDefault().Low, ends.GetValueOrDefault().High, value),
            scan.Required(Char('$').Then(scan.Name), "a variable such as `$luck`").Before(scan.Space),
            Map((low, high) => (Low: low, High: high), Char('{').Then(text).Before(Need("=>")), text.Before(Need("}")))
                .Optional(),
            Char('=')
                .Then(scan.Space)
                .Then(scan.Required(number.Assert(value => value <= 1), "a number from 0 to 1"))
                .Or(Return(0.5))
        );
        return OneOf(
            After("title", Do(Need("{").Then(text).Before(Need("}")), (_, title) => _builder.Title = title)),
            After("roles", Do(count, (_, roles) => (_builder.Roles, _builder.SaysPlayers) = (roles, false))),
            After("players", Do(count, (_, roles) => (_builder.Roles, _builder.SaysPlayers) = (roles, true))),
            After(
                "score",
                Do(scan.Required(_expressions.BareVariable, "a variable such as `$#points`"), (_, variable) =>
                    _builder.Score = variable
                )
            ),
            After(
                "undo",
                Need("{")
                    .Then(scan.Required(scan.Keyword("wait"), "`wait`"))
                    .Then(scan.Space)
                    .Then(Need(":"))
                    .Then(number)
                    .Then(Need("}"))
            ),
            After(
                "control",
                Do(slider, _builder.AddSlider).SeparatedAtLeastOnce(Char(',').Then(scan.Space)).IgnoreResult()
            )
        );
    }

    private Parser<char, Unit> Definition(BodyParser bodies)
    {
        var owner = OneOf(
            scan.Positive.Select(number => new RoleRule(number, 0)),
            Sign("+").Or(scan.Keyword("next")).ThenReturn(RoleRule.Next),
            Sign("-").Or(scan.Keyword("previous")).ThenReturn(RoleRule.Previous),
            Sign("=").Or(scan.Keyword("same")).ThenReturn(RoleRule.Same)
        );
        var trait = OneOf(
            new[] { Traits.Pause, Traits.Commit, Traits.Random, Traits.Secret }.Select(found =>
                scan.Keyword(found.ToString()).ThenReturn(found)
            )
        );
        var prefix = trait
            .Select(found => new Prefix(found, null))
            .Or(
                Char('#')
                    .Then(scan.Required(owner, "a role's number, +, -, =, next, previous or same"))
                    .Select(rule => new Prefix(Traits.None, rule))
            );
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

    private sealed record Prefix(Traits Traits, RoleRule? Owner);
}

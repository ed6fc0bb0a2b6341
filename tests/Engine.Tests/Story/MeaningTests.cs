using System.Text.Json;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Story.Evaluation;

namespace Fairdice.Engine.Tests.Story;

public class MeaningTests
{
    [Theory]
    [InlineData(@"a = b, $5, \@\#\{\|\=> x // y", "a = b, $5, @#{|=> x // y")]
    [InlineData("$x = 2\n$x *= 3;$x -= .5;$x /= 2;$x++;$x--;$x++\n$x", "3.75")]
    [InlineData("$x = 50%; /* kept */ ${x}s $unset.", " /* kept */ 0.5s 0.")]
    [InlineData("$x = &add(0.1, 0.2);$y = &div(1, 0);$z = &mul(-1, 0);$x; $y; $z", "0.3 0 0")]
    [InlineData("$x = &add(1, 'a');$y = &cat(1, 2);$x += \"\\\"\";$x; $y", "1a\" 12")]
    [InlineData(
        "$x = &cat(&cat(&lt(1,2), &leq(2,2)), &cat(&gt('a','b'), &geq(1,2)));$y = &not(0.25);$x; $y",
        "1100 0.75"
    )]
    [InlineData("$x = &if(1, 'yes', 'no');$y = &if(&neq('a', \"a\"), 'yes', 'no');$X; $Y", "yes no")]
    [InlineData("$x = 1;{$x @= 2;$x @= 3;{$x}?}?$x", "31")]
    [InlineData("$n = 'Al';$x = &expand('@word, $n #');$x", "hi, Al #")]
    [InlineData("a@undefined;b", "ab")]
    [InlineData("{0==>never}?{-1==>never|1==>always}?", "always")]
    [InlineData("@twice@twice@twice", "<x><x>")]
    [InlineData("{[once]=>a|[hide once]=>b}?[(||| )]@word[|]@twice", "a(hi )x")]
    public void A_body_gives_its_text(string body, string text) =>
        Assert.Equal(
            text,
            new Telling(
                $"random @start => {{1==>{body}}} random @word => {{hi}} random @twice [twice] => [<|||>]{{x}}"
            ).Text
        );

    [Theory]
    [InlineData("*a* _b c_ <B>d</b><br><p><h1>e</h1>", @"<b>a</b> <i>b c</i> <b>d</b>\n<p><h1>e</h1>")]
    [InlineData(@"2 * 3 * 4, a_b_c, \*d*, ___, <script>&amp;", "2 * 3 * 4, a_b_c, *d*, ___, <script>&amp;")]
    [InlineData("$x = '<b>*y*';*$x;* <commit> <slot 1>\u001B[0m", null)]
    public void Only_the_few_tags_are_formatting(string body, string? wire) =>
        Assert.Contains(
            $"text 0 \"{wire ?? "<b><lt>b>*y*</b> <lt>commit> <lt>slot 1>[0m"}\"",
            new Telling($"random @start => {{{body.Replace("[", @"\[", StringComparison.Ordinal)}}}").Lines
        );

    [Fact]
    public void Typed_text_is_never_markup_even_when_it_is_expanded()
    {
        const string Typed = @"@word $x <b>*a*</b> \n {|}";
        var telling = new Telling(
            "random @start => {$n =?;/$x = &expand(&cat('@word ', $n));$x} random @word => {hi}"
        ).Play($"answer {Typed}");
        Assert.Equal($"{Typed}/hi {Typed}", telling.Text);
    }

    [Fact]
    public void Options_come_heaviest_first_with_their_hints_or_text()
    {
        var telling = new Telling(
            "@start => [Wait|Pick @word]{a $x b|2=>x|3=>@word @other_one=>y|0==>z|2==>w} random @word => {hi} @other_one => {o}"
        );
        Assert.Equal(
            [
                "ask 1 1 Pick hi",
                "role 1 1",
                "placeholder 1 Wait",
                "option 1 3 hi other one",
                "option 1 5 w",
                "option 1 1 a b",
                "option 1 2 2",
                "turn 1",
            ],
            telling.Lines[1..]
        );
    }

    [Fact]
    public void A_long_option_is_cut_in_its_label_and_costs_nothing_until_it_is_taken()
    {
        var telling = new Telling($"@start => {{on @start|{new string('x', 900_000)}}}").Play([
            .. Enumerable.Repeat("1", 30),
        ]);
        Assert.Null(telling.Story.Failure);
        Assert.Equal(["on", new string('x', 497) + "..."], telling.Labels);
    }

    [Fact]
    public void A_label_never_ends_in_what_a_reader_of_lines_would_trim() =>
        Assert.Equal(["a", "b"], new Telling("@start => {a\uFEFF=>|b \u001B}").Labels);

    [Fact]
    public void A_preamble_a_choice_and_a_postamble_each_wait_for_the_one_before()
    {
        var telling = new Telling("@start => [<@b>|||.]{(@b)} @b => {b}");
        Assert.Equal("<>", telling.Text);
        Assert.Equal("<b>", telling.Play("1").Text);
        Assert.Equal("<b>()", telling.Play("1").Text);
        Assert.Equal("<b>(b).", telling.Play("1").Text);
        Assert.Equal("ended 3", telling.Story.Rules.Result);
    }

    [Fact]
    public void Open_choices_can_be_made_in_any_order_and_a_pause_holds_only_its_own_body()
    {
        var telling = new Telling("random @start => {1@x 2{3{@x 4}?;5}? 6@x 7} @x => {a|b|c}");
        Assert.Equal("1 23 4 6 7", telling.Text);
        int[] nodes = [.. telling.View.Open.Select(choice => choice.Node)];
        Assert.Equal(
            "1a 23b 45 6c 7",
            telling.Play($"expand {nodes[2]} 3", $"expand {nodes[1]} 2", $"expand {nodes[0]} 1").Text
        );
    }

    [Fact]
    public void Variables_flow_in_document_order_whatever_the_order_of_the_moves()
    {
        const string Grammar = "score $x random @start => {@a$x *= 2;($x)@b} @a => {$x += 3;a$x} @b => {$x += 1;b$x}";
        var (inOrder, reversed) = (
            new Telling(Grammar).Play("expand 1 1", "expand 2 1"),
            new Telling(Grammar).Play("expand 2 1", "expand 1 1")
        );
        Assert.Equal(("a3(0)b7", 7), (inOrder.Text, inOrder.View.Scores[0]));
        Assert.Equal(("a3(0)b1", 7), (reversed.Text, reversed.View.Scores[0]));
    }

    [Fact]
    public void A_local_value_reaches_its_paused_rest_and_nothing_after_it() =>
        Assert.Equal(
            "22/1",
            new Telling("random @start => {$x = 1;{$x @= 2;@a;$x}?/@a} @a => {$x}").Play("expand 1 1", "1").Text
        );

    [Fact]
    public void A_drawn_value_is_not_drawn_again_when_an_earlier_choice_is_made()
    {
        var telling = new Telling("score $s random @start => {@a$s += &if(0.5, 10, 20);} @a => {$s++;}");
        double before = telling.View.Scores[0];
        Assert.Equal((before + 1, 1), (telling.Play("1").View.Scores[0], telling.Story.Draws));
    }

    [Fact]
    public void An_open_choice_follows_its_weights_and_limits()
    {
        var telling = new Telling(
            "random @start => {@a@a@a@b.} @a => {x[once]=>x$n++;|y[once]=>y} @b => {$n=>new=>n|old}"
        );
        telling.Play("expand 1 1");
        Assert.Equal(
            ["y", "y", "new old"],
            telling.View.Open.Select(choice => string.Join(' ', choice.Options.Select(option => option.Label)))
        );
        Assert.Contains("is used up", telling.Story.Play("expand 2 1")?.Text);
        Assert.Contains("withdrawn 2", telling.Play("expand 3 2").Lines);
        Assert.Equal("xyn.", telling.Play("expand 4 1").Text);
        Assert.True(telling.Story.IsOver);
    }

    [Theory]
    [InlineData("roles 3", new[] { 2, 3, 3, 1, 3, 2 })]
    [InlineData("players 3", new[] { 1, 1, 3, 1, 3, 2 })]
    public void Owners_are_relative_to_the_parent(string directive, int[] roles) =>
        Assert.Equal(
            roles,
            new Telling(
                $"{directive} random @start => {{@plain{{@plain}}?@back@same@third@on}} @plain => {{x}} #- @back => {{x}} #same @same => {{x}} #3 @third => {{x}} #next @on => {{x}}"
            ).Roles
        );

    [Fact]
    public void Variables_and_names_follow_the_current_role()
    {
        var telling = new Telling(
            "players 3 score $x #3 @start => {$#x = 1;$+x = 2;$-{x} = 3;@third} #3 random @third => {$x[$#]/$x2/${x} [1]/@#foo@#bar} random @foo3 => {3} random @foo => {0} random @bar => {b}"
        ).Play("1");
        Assert.Equal("3/2/1/3b", telling.Text);
        Assert.Equal([1, 2, 3], telling.View.Scores);
    }

    [Fact]
    public void A_commit_hides_the_text_before_it_once_it_is_chosen()
    {
        var telling = new Telling("random @start => {old @a!} @a => {new}");
        Assert.Equal("old ", telling.Text);
        Assert.Equal("new", telling.Play("1").Text);
    }

    [Fact]
    public void A_slider_takes_its_term_or_its_default() =>
        Assert.Equal(
            "0.25 0.5 1",
            new Telling("control $a, $b, $size random @start => {$a $b $size}", sliders: "a=25% control.size=1").Text
        );

    [Fact]
    public void A_move_takes_one_draw_however_many_random_choices_it_has_and_none_without_chance()
    {
        var telling = new Telling("@start => {sure=>{x}?@start|lucky=>@r@r@r@start} random @r => {a|b}");
        Assert.Equal(0, telling.Play("1").Story.Draws);
        Assert.Equal(2, telling.Play("2", "2").Story.Draws);
    }

    [Fact]
    public void A_random_choice_uses_the_stated_integer_weights()
    {
        // Two options: S is 2^31 rounded down to a multiple of 720,720.
        const long Scale = 2979L * 720_720;
        var odds = new Odds([new(1, 0.1), new(3, 0.3)]);
        var (chance, twin) = (new Chance { Draw = new DrawRandom([7]) }, new DrawRandom([7]));
        Assert.All(Enumerable.Range(0, 500), _ =>
            Assert.Equal(twin.Below(Scale + (Scale / 3)) < Scale / 3 ? 1 : 3, odds.Pick(chance))
        );
    }

    [Fact]
    public void The_tree_and_paths_count_options_and_items_from_1()
    {
        var telling = new Telling("roles 2 @start => [$n =?;||]{a|b|c @opening} @opening => {$x = 1;{y}}").Play(
            "answer Al",
            "3",
            "1"
        );
        Assert.Equal(
            """{"name":"start","type":"nonterm","owner":1,"node":2,"choice":3,"pre":[{"name":"n","type":"input","owner":1,"node":1,"choice":1,"text":"Al"}],"child":[null,"""
                + """{"name":"opening","type":"nonterm","owner":2,"node":3,"choice":1,"child":[null,{"name":"-1","type":"nonterm","owner":1,"node":4}]}]}""",
            telling.Ask("tree")
        );
        Assert.Equal(
            ["1 @start/pre/s1/$n", "3 @start/c3/s2/@opening", "4 @start/c3/s2/@opening/c1/s2/@-1"],
            "134".Select(node => telling.Ask("path", $"request {node}"))
        );
    }

    [Fact]
    public void A_story_10000_deep_plays_ends_and_gives_its_tree_on_a_small_stack()
    {
        const int Depth = 10_000;
        string tree = "",
            path = "",
            result = "";
        var thread = new Thread(
            () =>
            {
                var telling = new Telling("score $s @start => [|||.]{on=>$x @= 1;$s++;@start|stop=>}").Play([
                    .. Enumerable.Repeat("1", Depth),
                ]);
                path = telling.Ask("path", $"request {telling.View.Choices[0].Node}");
                (tree, result) = (telling.Play("2").Ask("tree"), telling.Story.Rules.Result);
            },
            maxStackSize: 256 * 1024
        );
        thread.Start();
        thread.Join();
        Assert.Equal($"ended {Depth + 1} {Depth}", result);
        Assert.Equal("@start" + string.Concat(Enumerable.Repeat("/c1/s3/@start", Depth)), path);
        var reader = new Utf8JsonReader(
            System.Text.Encoding.UTF8.GetBytes(tree),
            new JsonReaderOptions { MaxDepth = int.MaxValue }
        );
        int nodes = 0;
        while (reader.Read())
        {
            nodes += reader.TokenType == JsonTokenType.StartObject ? 1 : 0;
        }

        Assert.Equal(Depth + 1, nodes);
    }

    [Theory]
    [InlineData("@start => [|||$s++;]{$s++;@start}")]
    [InlineData("random @start => {@quit @on} @quit => {q} @on => {$s++;@on}")]
    [InlineData("random @start => {@on @quit} @quit => {q} @on => [|||.]{$s++;$x @= 1;@on}")]
    public void The_work_of_a_move_does_not_grow_with_the_story(string grammar)
    {
        var tale = new Tale(Telling.Parse($"score $s {grammar}"), []);
        long StepsFor(int moves)
        {
            long before = tale.Budget.Steps.Spent;
            for (int move = 0; move < moves; move++)
            {
                tale.Decide(new Decision(tale.Open.All.First(offer => offer.Node.Name != "quit").Node, 1, null, null));
            }

            return tale.Budget.Steps.Spent - before;
        }

        var (_, early, _, late) = (StepsFor(5), StepsFor(10), StepsFor(2000), StepsFor(10));
        Assert.Equal((early, 2025), (late, tale.Scores[0].Number));
    }
}

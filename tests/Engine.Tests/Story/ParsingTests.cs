using System.Text;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language.Warnings;

namespace Fairdice.Engine.Tests.Story;

public class ParsingTests
{
    [Theory]
    [InlineData("@a => {x}", "roles 1, nonterminals 1, options 1")]
    [InlineData("@a => {x|y} @A => {z}", "roles 1, nonterminals 1, options 3")]
    [InlineData("PLAYERS 3 @a => [{p|q}||]{{r|{s}?}|}", "roles 3, nonterminals 4, options 7")]
    [InlineData(
        "/* c */ undo { wait : 2.5 } // d\ncontrol $a {L=>H} = 30%, $b roles 2 #2 pause commit @a;! [use 2] => [p|q] {}",
        "roles 2, nonterminals 1, options 1"
    )]
    public void Counts_take_in_inline_nonterminals_and_repeated_names(string grammar, string counts) =>
        Assert.Equal(counts, Telling.Parse(grammar).Counts);

    [Theory]
    [InlineData("", "line 1, column 1: expected a definition")]
    [InlineData("@a => {x", "line 1, column 9: expected `|` or `}`, but found the end of the text")]
    [InlineData("@a => {x}\n\n@b = {y}", "line 3, column 4: expected `=>`, but found `= {y}`")]
    [InlineData("@a =>\n  x", "line 2, column 3: expected `{` and the options")]
    [InlineData("@a => {no. #1}", @"line 1, column 12: expected `|` or `}`, but found `#` (as text, write `\#`)")]
    [InlineData("@a => {me @ home}", "line 1, column 12: expected a name after `@`")]
    [InlineData("@a => {[sic] x}", "line 1, column 14: expected `@name` or `{` after a frame")]
    [InlineData("@a => [$x=1;|p]{x}", "line 1, column 15: expected `|`")]
    [InlineData("@a => {$x=1+2;}", "line 1, column 12: expected `;` or a line break after the value")]
    [InlineData("@a => {$x=&add(1);}", "line 1, column 17: expected `,`, as &add takes 2 arguments")]
    [InlineData("@a => {$x=&pow(1,2);}", "line 1, column 12: expected one of the functions add sub")]
    [InlineData("roles 0", "line 1, column 7: expected a number from 1 to 100")]
    [InlineData("roles 2\n#3 @a => {x}", "line 2, column 1: expected a role from 1 to 2")]
    [InlineData("#up @a => {x}", "line 1, column 2: expected a role's number")]
    [InlineData("control $a = 2 @a => {x}", "line 1, column 14: expected a number from 0 to 1")]
    [InlineData("@a => {x} /* open", "line 1, column 11: expected a definition")]
    [InlineData("@a => {x\0}", "line 1, column 9: expected text, but found the code U+0000")]
    public void A_mistake_gives_its_line_its_column_and_what_was_expected(string grammar, string start) =>
        Assert.StartsWith($"error syntax {start}", GrammarCache.Parse(grammar).Refusal?.ToString());

    [Theory]
    [InlineData("random @r => {x} @used => {y} @top => {@used}", "top")]
    [InlineData("@a => {@b} @b => {@a}", "a")]
    [InlineData("@a => {x} @START => {y}", "start")]
    public void The_start_is_named_start_or_else_unmentioned_or_else_first(string grammar, string start) =>
        Assert.Equal(start, Telling.Parse(grammar).Start.Name);

    [Fact]
    public void Every_way_of_saving_a_file_gives_one_hash()
    {
        const string Text = "title {Café…}\n@start => {“naïve”\n$x = 1\n}\n";
        string windows = Text.Replace("\n", "\r\n", StringComparison.Ordinal);
        byte[][] files =
        [
            Encoding.UTF8.GetBytes("\uFEFF" + windows),
            Encoding.Unicode.GetBytes("\uFEFF" + windows),
            Encoding.BigEndianUnicode.GetBytes(Text),
            Encoding.UTF8.GetBytes(Text.Replace('\n', '\r')),
            Encoding.UTF8.GetBytes(Text.Replace("é", "e\u0301", StringComparison.Ordinal)),
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(windows),
        ];
        string hash = Convert.ToHexStringLower(
            System.Security.Cryptography.SHA256.HashData(Encoding.UTF8.GetBytes(Text))
        );
        Assert.All(files, file =>
            Assert.Equal(
                (hash, "Café…"),
                GrammarShelf.Vet(file).Value is { } grammar ? (grammar.Source.Hash, grammar.Title) : default
            )
        );
    }

    [Theory]
    [InlineData("", "{", "}")]
    [InlineData("", "[", "||]@a")]
    [InlineData("$x=", "(", ")")]
    [InlineData("$x=", "&not(", ")")]
    public void Nesting_100000_deep_is_refused(string lead, string open, string close)
    {
        string grammar =
            $"@a => {{{lead}{string.Concat(Enumerable.Repeat(open, 100_000))}1{string.Concat(Enumerable.Repeat(close, 100_000))};}}";
        Assert.Matches(
            @"^error limit line 1, column \d+: the grammar nests more than 100 deep$",
            GrammarCache.Parse(grammar).Refusal?.ToString()
        );
    }

    [Fact]
    public void Frames_nested_within_the_limit_are_not_read_again_at_each_level() =>
        Assert.Equal(
            "roles 1, nonterminals 1, options 1",
            Telling.Parse($"@a => {{{new string('[', 90)}{string.Concat(Enumerable.Repeat("||]@a", 90))}}}").Counts
        );

    [Fact]
    public void A_text_built_to_be_read_over_and_over_is_refused() =>
        Assert.Equal(
            "limit",
            GrammarCache.Parse($"@a => {{{string.Concat(Enumerable.Repeat("{/*}", 50_000))}*/}}").Refusal?.Code
        );

    [Fact]
    public void The_size_limit_is_exact()
    {
        string Sized(int bytes) => $"@a => {{{new string('x', bytes - 8)}}}";
        Assert.Null(GrammarCache.Parse(Sized(1 << 20)).Refusal);
        Assert.Equal("too-long", GrammarCache.Parse(Sized((1 << 20) + 1)).Refusal?.Code);
    }

    [Theory]
    [InlineData("random @a => {@a}", "50000 nodes")]
    [InlineData("random @a => {@a @a}", "50000 nodes")]
    [InlineData("random @a => [||| @a]{x|y}", "50000 nodes")]
    [InlineData("@a => [@a||]{x}", "50000 nodes")]
    [InlineData("@start => {Go=>@b} random @b => {@b}", "after 1 move")]
    [InlineData("random @start => {$x=\"x\";@b} random @b => {$x=&cat($x,$x);@b}", "a string has over")]
    [InlineData("random @a => {@b @a} @b => {x}", "choices are open at once")]
    [InlineData("@start => [@b]{x} random @b => {@b}", "nests over")]
    [InlineData("random @a => {$x=&expand(\"@a\");}", "nests over")]
    [InlineData("@start => [@b]{x} random @b => {&lt($d,40)==>$d++;@b@b$d--;}", "1000000 steps")]
    public void A_runaway_grammar_is_refused_by_its_trial(string grammar, string cause)
    {
        var refusal = GrammarShelf.Vet(Encoding.UTF8.GetBytes(grammar)).Refusal;
        Assert.Equal("limit", refusal?.Code);
        Assert.Contains(cause, refusal?.Text);
    }

    [Theory]
    [InlineData("lighthouse", 1)]
    [InlineData("tall-tale", 2)]
    [InlineData("split", 2)]
    public void A_bundled_grammar_has_no_warnings_and_always_reaches_its_end(string name, int roles)
    {
        string text = GrammarShelf.FindBundled(name)!.Text;
        Assert.Equal(roles, Telling.Parse(text).Roles);
        Assert.Empty(GrammarWarnings.Of(Telling.Parse(text)));
        for (int seed = 0; seed < 40; seed++)
        {
            var (telling, random) = (new Telling(text, seed), new Random(seed));
            while (!telling.Story.IsOver && telling.View.Moves < 200)
            {
                telling.Play(StoryBot.AnyMove(telling.View.Choices[0], random));
            }

            Assert.StartsWith("ended ", telling.Story.Rules.Result);
        }
    }
}

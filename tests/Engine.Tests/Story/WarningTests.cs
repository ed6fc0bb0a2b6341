using Fairdice.Engine.Story.Language.Warnings;

namespace Fairdice.Engine.Tests.Story;

public class WarningTests
{
    [Theory]
    [InlineData("@a => {@nope}", "line 1, column 8: @nope is undefined, so it expands to nothing")]
    [InlineData("@start => {x}\n@lost => {x}", "line 2, column 1: @lost is unreachable from @start")]
    [InlineData("control $x @a => {$x = 1 + 2;}", "column 26: this assignment is shown as text: expected `;`")]
    [InlineData(
        "@a => {Will you have @drink? Good.} @drink => {tea}",
        @"column 22: the `?` after @drink is not shown, and leaves the choice to chance; for a question mark, write `\?`"
    )]
    [InlineData("@a => {Is that your @pet?} random @pet => {cat}", "the `?` after @pet is not shown")]
    [InlineData("@a => {“Tea or {milk|water}?” she asks.}", "the `?` after {...} is not shown")]
    [InlineData(
        "@a => {Hello, @name! Come in.} @name => {Ada}",
        "the `!` after @name is not shown, and hides all earlier text"
    )]
    [InlineData(
        "@a => {$coins = 3;$coins and $conis}",
        "column 30: $conis is never set, so it is always 0; did you mean $coins?"
    )]
    [InlineData("@a => {$coins = 3;$coin += 1;$coins}", "$coin is set but never read; did you mean $coins?")]
    [InlineData("@a => {&lt($gold, 1) ==>Poor.}", "$gold is never set")]
    [InlineData("score $#points @a => {x}", "$points is never set")]
    [InlineData("@a => {$名前 =?;$名前さん}", "to put text straight after $名前, write ${名前}")]
    [InlineData("control $luck @a => {x}", "column 9: the slider $luck is never read, so it does nothing")]
    [InlineData("@a => {{3=>x|y}?}", "in option 1 of this choice, what stands before `=>` is a hint")]
    [InlineData("control $c @a => {x|&geq($c, 1)=>Buy}", "in option 2 of @a, what stands before `=>` is a hint")]
    public void A_slip_gets_one_warning(string grammar, string warning) =>
        Assert.Contains(warning, Assert.Single(WarningsOf(grammar)));

    [Fact]
    public void A_slider_that_stands_in_hints_in_place_of_weights_is_warned_of() =>
        Assert.Collection(
            WarningsOf("control $f random @start => {$f=>yes|not $f=>no}"),
            first => Assert.Contains("in option 1 of @start, what stands before `=>` is a hint", first),
            second => Assert.Contains("in option 2 of @start", second)
        );

    [Theory]
    [InlineData(@"@a => {Will you have @drink\? Good.} @drink => {tea}")]
    [InlineData(@"@a => {Will you have @drink?\? Good.} @drink => {tea}")]
    [InlineData("@a => {A @colour? cat sat on a {mat|hat}?.} @colour => {red}")]
    [InlineData("@a => {Night falls. @next!} @next => {Dawn.}")]
    [InlineData("@a => {$n = 1;$y = &expand(\"@quoted $n\");$y} random @quoted => {y}")]
    [InlineData("players 2 score $won @a => {$won1++;}")]
    [InlineData("@a => {$word =?}")]
    [InlineData("control $f @a => {$f=>Take it|2=>Two}")]
    [InlineData("control $f random @a => {$f ==>yes|&not($f) => No =>no}")]
    public void What_is_meant_gets_none(string grammar) => Assert.Empty(WarningsOf(grammar));

    [Fact]
    public void Only_the_first_hundred_are_given()
    {
        string names = string.Concat(Enumerable.Range(1, 300).Select(number => $"@n{number} $v{number} "));
        string[] warnings = WarningsOf($"@a => {{{names}}}");
        Assert.Equal(100, warnings.Length);
        Assert.Contains("$v50 is never set", warnings[^1]);
    }

    private static string[] WarningsOf(string grammar) => [.. GrammarWarnings.Of(Telling.Parse(grammar))];
}

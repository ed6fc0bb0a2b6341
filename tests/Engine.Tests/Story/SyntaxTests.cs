using Fairdice.Engine.Story;

namespace Fairdice.Engine.Tests.Story;

public class SyntaxTests
{
    [Theory]
    [InlineData("random @a => {$größe = 3;Du bist $GRÖßE groß.}", "Du bist 3 groß.")]
    [InlineData("random @start => {Un @café.} random @CAFÉ => {crème}", "Un crème.")]
    [InlineData("random @a => {$名前 = \"花子\";${名前}さん、@挨拶;です} random @挨拶 => {朝}", "花子さん、朝です")]
    [InlineData("random @a => {$मूल्य = 2;$𠮷 = &add($मूल्य, 1);$𠮷}", "3")]
    [InlineData("random @a => {$é = 1;$t = &expand(\"$é @ü\");$t} random @ü => {u}", "1 u")]
    [InlineData(
        @"random @a => {Your @pet\? A @pet\! A @pet\; yes} random @pet => {cat}",
        "Your cat? A cat! A cat; yes"
    )]
    [InlineData(@"random @a => {$n = 1;$t = 'Why\?';$n\; $t \\? \\\?}", @"1; Why? \? \?")]
    [InlineData(@"random @a => {Really\?}", "Really?")]
    public void A_grammar_that_needs_the_second_syntax_gets_it_and_a_term(string grammar, string text) =>
        Assert.Equal((text, "2"), Tell(grammar));

    [Theory]
    [InlineData("random @a => {$name = \"Ada\";$nameさん、@helloです} random @hello => {朝}", "Adaさん、朝です")]
    [InlineData("random @a => {$n = 3;$n€ “größer” $é}", "3€ “größer” $é")]
    [InlineData(@"random @a => {C:\\?} // why\?", @"C:\?")]
    public void Any_other_keeps_its_meaning_and_its_terms(string grammar, string text) =>
        Assert.Equal((text, null), Tell(grammar));

    [Fact]
    public void What_a_player_types_holds_no_escape() =>
        Assert.Equal(@"a\? a\?", new Telling(@"random @a => {$é =?; $t = &expand($é);$t}").Play(@"answer a\?").Text);

    [Fact]
    public void A_slider_in_another_script_goes_by_its_place() =>
        Assert.Equal("0.25", new Telling("control $a, $größe random @s => {$größe}", sliders: "control.2=25%").Text);

    private static (string Text, string? Syntax) Tell(string grammar)
    {
        var telling = new Telling(grammar);
        return (telling.Text, telling.View.Terms[StoryTerms.SyntaxKey]);
    }
}

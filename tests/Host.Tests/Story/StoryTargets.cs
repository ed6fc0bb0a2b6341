using System.Text;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Engine.Story.Language.Warnings;
using Fairdice.Host.Tests.Fuzzing;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Host.Tests.Story;

/// <summary>Any file is refused with a place, or plays into lines that are safe and fit.</summary>
internal sealed class GrammarTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            "title {T} players 2 score $s undo {wait: 1} control $a {L => H} = 30%, $b\n#2 pause commit @start;! [twice] => [p|q] {a[once]=>*b* @#c|2=>x[hide 2]=>_y_<br>@c?|$a==>\\@}\nrandom @c => {1|2}",
            "roles 3 score $#s /* c */ // d\n@start => [$n @=?;$+s += &add(1, -.5)\n|h|@c $-{s}|${s} [1]]{[q]{x|y}! $s[$#]++;@c; $t = &if(50%, &expand('@c $n'), (\"z\"));$t}\n#- random @c => {u|v}",
            "players 2 random @start => {@a@b@d@d$x *= 2;} #1 secret @a => {k|t$x++;} #2 secret @b => {k|t} @d => {x[once]=>$x @= 1;@d|&lt($x,1)==>y$x--;}"
        );

    public override void Run(byte[] input)
    {
        var source = GrammarSource.Read(input);
        var parsed = source.Ok
            ? Grammar.Parse(source.Value, input.Length % 2 == 0 ? Syntax.First : Syntax.Second)
            : source.Refusal;
        if (!parsed.Ok)
        {
            Assert.Matches(@"^line \d+, column \d+: ", parsed.Refusal.Text);
            AssertFits(parsed.Refusal.Text);
            return;
        }

        Assert.All(GrammarWarnings.Of(parsed.Value), AssertFits);
        var story = new LocalStory(LocalStory.TermsFor(parsed.Value, Terms.Empty).Value!, input.Length, (line, view) =>
            Assert.All([line.ToString(), .. view.Narrate(line).Select(WireText.Clean)], AssertSafe)
        );
        var random = new Random(input.Length);
        for (int move = 0; move < 12 && !story.IsOver; move++)
        {
            Assert.Null(
                story.Play(StoryBot.AnyMove(story.View.Choices[random.Next(story.View.Choices.Count)], random))
            );
        }

        Assert.True(story.Rules.Answer(1, new Move("tree", "request")).Ok);
    }

    private static void AssertSafe(string line) => Assert.Equal(WireText.Clean(line), line);

    private static void AssertFits(string line)
    {
        AssertSafe(line);
        Assert.InRange(Encoding.UTF8.GetByteCount(line), 1, 4000);
    }
}

/// <summary>A move that parses means the same once it is written out, and a <c>text</c> line never throws.</summary>
internal sealed class StoryLineTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            "expand 4 2 sig=AB",
            "answer 5 Ada  L sig=AB",
            "answer hello",
            "2",
            @"text 0 ""a\n<b>b</b><slot 1><lt>p><commit>"""
        );

    public override void Run(byte[] input)
    {
        string[] words = Encoding.UTF8.GetString(input).Split(' ', 2);
        if (
            StoryMove.Parse(new Move(words[0], words.ElementAtOrDefault(1) ?? ""), isSigned: true).Value is
            { Node: not null } move
        )
        {
            Assert.Equal(move, StoryMove.Parse(move.ToMove(), isSigned: true).Value);
        }

        if (TextLines.Read(words[^1]) is { } text)
        {
            Assert.DoesNotContain(Marks.Slot, new StoryText().Insert(text.Slot, text.Marked));
        }
    }
}

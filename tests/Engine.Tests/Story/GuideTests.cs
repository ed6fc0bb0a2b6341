using System.Text.RegularExpressions;
using Fairdice.Engine.Story.Language.Warnings;

namespace Fairdice.Engine.Tests.Story;

public partial class GuideTests
{
    /// <summary>
    /// In a <c>play</c> block, <c>&gt;</c> makes a move, <c>=</c> gives the scores, and any other line is the story so
    /// far.
    /// </summary>
    [Fact]
    public void Every_example_in_the_guide_plays_as_it_says()
    {
        string guide = Repository.Read("docs/stories.md");
        var examples = Example().Matches(guide);
        Assert.NotEmpty(examples);
        Assert.Equal(guide.Split("```letter").Length - 1, examples.Count);
        Assert.All(examples, example =>
        {
            Assert.Empty(GrammarWarnings.Of(Telling.Parse(example.Groups[1].Value)));
            var telling = new Telling(example.Groups[1].Value);
            foreach (string line in example.Groups[2].Value.Split('\n'))
            {
                if (line[0] == '>')
                {
                    telling.Play(line[2..]);
                }
                else
                {
                    Assert.Equal(
                        line,
                        line[0] == '=' ? $"= {string.Join(' ', telling.View.Scores)}" : telling.Text.Trim()
                    );
                }
            }
        });
    }

    [GeneratedRegex("```letter\n([^`]*)```\n```play\n([^`]*)\n```")]
    private static partial Regex Example();
}

using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Story;

/// <summary>A grammar played in every role, with the lines that it sends.</summary>
internal sealed class Telling
{
    public Telling(string grammar, int seed = 1, string sliders = "") =>
        Story = new LocalStory(LocalStory.TermsFor(Parse(grammar), Terms.Parse(sliders)).Value!, seed, (line, _) =>
            Lines.Add(line.ToString())
        );

    public LocalStory Story { get; }

    public List<string> Lines { get; } = [];

    public StoryView View => Story.View;

    public string Text => View.Text;

    public string[] Labels => [.. View.Choices[0].Options.Select(option => option.Label)];

    public int[] Roles => [.. View.Open.Select(choice => choice.Role)];

    public static Grammar Parse(string text)
    {
        var parsed = GrammarCache.Parse(text);
        Assert.Null(parsed.Refusal);
        return parsed.Value!;
    }

    public Telling Play(params string[] moves)
    {
        Assert.All(moves, move => Assert.Null(Story.Play(move)));
        return this;
    }

    public string Ask(string verb, string arguments = "request")
    {
        var lines = Story.Rules.Answer(1, new Move(verb, arguments)).Value!.ToList();
        return lines is [var whole]
            ? whole.Arguments
            : System.Text.Encoding.UTF8.GetString([
                .. lines[..^1].SelectMany(line => Convert.FromBase64String(line.Arguments["part ".Length..])),
            ]);
    }
}

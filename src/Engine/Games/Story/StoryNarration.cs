using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>Tells a story on a terminal: each update's new text, the scores if they have changed, and the next menu.</summary>
internal sealed partial class StoryNarration(StoryView view, TableObserver table)
{
    // With `# ` before it, a line fits 80 columns.
    private const int Width = 76;

    private IReadOnlyList<double>? _scoresTold;
    private StoryChoice? _menuTold;

    public static IEnumerable<string> Prose(string marked)
    {
        var text = new StringBuilder();
        foreach (char letter in LooseEmphasis().Replace(marked, "$2$1$4$3"))
        {
            text.Append(
                letter switch
                {
                    Marks.BoldOn or Marks.BoldOff => "*",
                    Marks.ItalicOn or Marks.ItalicOff => "_",
                    Marks.HeadingOn => "\n\n== ",
                    Marks.HeadingOff => " ==\n\n",
                    Marks.Paragraph or Marks.Commit => "\n\n",
                    _ => letter.ToString(),
                }
            );
        }

        string[] lines = [.. text.ToString().Trim().Split('\n').SelectMany(line => Wrap(line, ""))];
        return lines.Where((line, index) => line.Length > 0 || (index > 0 && lines[index - 1].Length > 0));
    }

    /// <param name="line">What the view has just taken.</param>
    /// <param name="latest">The text of the latest whole update.</param>
    public List<string> Of(TableEvent line, string latest) =>
        line switch
        {
            TableEvent.GameLine { Verb: "turn" } => [.. Update([.. Prose(latest)])],
            TableEvent.GameLine { Verb: "chosen" } chosen
                when Decimals.Read(chosen.Arguments.Split(' ')[0], 1) is { } seat =>
            [
                seat == view.Seat ? "Your choice is in." : $"{table.NameOf(seat)} has chosen.",
            ],
            TableEvent.Result result =>
            [
                $"{(result.Text.StartsWith("ended", StringComparison.Ordinal) ? "The end." : "The story stops here.")} {ScoreLine()}".TrimEnd(),
            ],
            _ => [],
        };

    /// <summary>A mark that turns bold or italic on, and the spaces after it; or spaces, and a mark that turns it off.</summary>
    [GeneratedRegex(@"([\x01\x03])(\s+)|(?<!\s)(\s+)([\x02\x04])")]
    private static partial Regex LooseEmphasis();

    private static IEnumerable<string> Wrap(string text, string lead)
    {
        var line = new StringBuilder(lead);
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > lead.Length && line.Length + 1 + word.Length > Width)
            {
                yield return line.ToString();
                line.Clear().Append(' ', lead.Length);
            }

            line.Append(line.Length > lead.Length ? " " : "").Append(word);
        }

        yield return line.ToString();
    }

    private IEnumerable<string> Update(List<string> prose)
    {
        foreach (string line in prose.Count == 0 ? prose : ["", .. prose, ""])
        {
            yield return line;
        }

        if (view.Open.Count > 0 && !view.Scores.SequenceEqual(_scoresTold ?? [.. view.Scores.Select(_ => 0.0)]))
        {
            _scoresTold = view.Scores;
            yield return ScoreLine();
        }

        var own = view.Choices;
        if (own.Count == 0 && view.Open.Count > 0)
        {
            yield return $"Waiting for {string.Join(" and ", view.Open.Select(choice => choice.Seat).Distinct().Select(table.NameOf))}.";
        }
        else if (own.Count > 0 && (own[0] != _menuTold || prose.Count > 0))
        {
            foreach (string line in Menu(own[0], others: own.Count - 1))
            {
                yield return line;
            }

            _menuTold = own[0];
        }
    }

    private IEnumerable<string> Menu(StoryChoice choice, int others)
    {
        string question = WireText.Words(choice.Placeholder, choice.Prompt).Trim();
        string role = view.Terms["solo"] is not null && view.Terms["roles"] != "1" ? $"Role {choice.Role}: " : "";
        string more = others > 0 ? $" ({others} more to come)" : "";
        if (choice.IsInput)
        {
            return [$"{role}Type `answer` and your words.{more}"];
        }

        return Wrap(
                $"{role}{(question.Length > 0 ? question : "Your choice.")}{more}{(_menuTold is null ? " (Type a number.)" : "")}",
                ""
            )
            .Concat(
                choice.Options.SelectMany(option =>
                    Wrap(option.Label.Length > 0 ? option.Label : "Go on", $"{option.Number, 3}. ")
                )
            );
    }

    private string ScoreLine() =>
        view.Scores switch
        {
            [] => "",
            [var shared] => $"Score: {new Value(shared).Text}",
            var scores => "Scores: "
                + string.Join(
                    ", ",
                    scores.Select(
                        (score, index) =>
                            $"{(scores.Count == view.Players.Count ? table.NameOf(index + 1) : $"role {index + 1}")} {new Value(score).Text}"
                    )
                ),
        };
}

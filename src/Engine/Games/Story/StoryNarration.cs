using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>
/// Tells a story on a terminal: each update's new text, the scores if they have changed, and the next menu.
/// </summary>
internal sealed partial class StoryNarration(StoryView view, TableObserver table)
{
    // With `# ` before it, a line fits 80 columns.
    private const int Width = 76;

    private IReadOnlyList<double>? _scoresTold;
    private StoryChoice? _menuTold;

    /// <summary>Moves each mark for bold or italic past any spaces, up to the words that it is for.</summary>
    public static string Tighten(string marked) => LooseEmphasis().Replace(marked, "$2$1$4$3");

    public static IEnumerable<string> Prose(string marked)
    {
        var text = new StringBuilder();
        foreach (char letter in Tighten(marked))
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

    /// <summary>What to show for a line that the view has just seen.</summary>
    public List<string> Of(TableEvent line) =>
        line switch
        {
            TableEvent.GameLine { Verb: "turn" } => Update([.. Prose(view.Latest)]),
            TableEvent.GameLine { Verb: "chosen" } chosen
                when Decimals.Read(chosen.Arguments.Split(' ')[0], 1) is { } seat =>
            [
                seat == view.Seat ? "Your choice is in." : $"{table.NameOf(seat)} has chosen.",
            ],
            TableEvent.Result result => [WireText.Words(Ending(result), ScoreLine(view, table.NameOf))],
            _ => [],
        };

    public static string Ending(TableEvent.Result result) =>
        result.Text.StartsWith("ended", StringComparison.Ordinal) ? "The end." : "The story stops here.";

    /// <summary>Empty for a story that keeps no score.</summary>
    public static string ScoreLine(StoryView view, Func<int, string> nameOf)
    {
        var scores = view.Scores.Select(score => new Value(score).Text).ToList();
        if (scores.Count < 2)
        {
            return scores is [var shared] ? $"Score: {shared}" : "";
        }

        string OwnerOf(int role) => scores.Count == view.Players.Count ? nameOf(role) : $"role {role}";
        return $"Scores: {string.Join(", ", scores.Select((score, index) => $"{OwnerOf(index + 1)} {score}"))}";
    }

    /// <summary>
    /// A mark that turns bold or italic on, and the spaces after it; or spaces, and a mark that turns it off.
    /// </summary>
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

    private List<string> Update(List<string> prose)
    {
        List<string> told = prose.Count == 0 ? [] : ["", .. prose, ""];
        if (view.Open.Count == 0)
        {
            return told;
        }

        if (!view.Scores.SequenceEqual(_scoresTold ?? new double[view.Scores.Count]))
        {
            _scoresTold = view.Scores;
            told.Add(ScoreLine(view, table.NameOf));
        }

        var own = view.Choices;
        if (own.Count == 0)
        {
            var awaited = view.Open.Select(choice => choice.Seat).Distinct().Select(table.NameOf);
            told.Add($"Waiting for {string.Join(" and ", awaited)}.");
        }
        else if (own[0] != _menuTold || prose.Count > 0)
        {
            told.AddRange(Menu(own[0], others: own.Count - 1));
            _menuTold = own[0];
        }

        return told;
    }

    private List<string> Menu(StoryChoice choice, int others)
    {
        bool playsSeveralRoles = view.Terms["solo"] is not null && view.Terms["roles"] != "1";
        string role = playsSeveralRoles ? $"Role {choice.Role}: " : "";
        string more = others > 0 ? $" ({others} more to come)" : "";
        if (choice.IsInput)
        {
            return [$"{role}Type `answer` and your words.{more}"];
        }

        string prompt = WireText.Words(choice.Placeholder, choice.Prompt).Trim();
        string question = prompt.Length > 0 ? prompt : "Your choice.";
        string hint = _menuTold is null ? " (Type a number.)" : "";
        List<string> menu = [.. Wrap($"{role}{question}{more}{hint}", "")];
        foreach (var option in choice.Options)
        {
            menu.AddRange(Wrap(option.Label.Length > 0 ? option.Label : "Go on", $"{option.Number, 3}. "));
        }

        return menu;
    }
}

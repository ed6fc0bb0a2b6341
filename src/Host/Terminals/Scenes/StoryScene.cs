using Fairdice.Engine.Rules;
using Fairdice.Engine.Story;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>A story: each update's new text, the scores if they have changed, and the next menu.</summary>
internal sealed class StoryScene(TableObserver table) : Scene(table)
{
    private string _lastProse = "";
    private IReadOnlyList<double>? _scoresTold;
    private StoryChoice? _menuTold;

    public override string? Wanted
    {
        get
        {
            if (!Table.AwaitsMove)
            {
                return null;
            }

            return WantsWords ? "answer" : "choice";
        }
    }

    public override bool WantsWords => Table.AwaitsMove && View.Choices[0].IsInput;

    private StoryView View => (StoryView)Table.View!;

    public override IEnumerable<Passage> Tell(TableEvent line) =>
        line switch
        {
            TableEvent.GameLine { Verb: "turn" } => Update(),
            TableEvent.GameLine { Verb: "chosen" } chosen => Chosen(Decimals.Read(chosen.Arguments.Split(' ')[0], 1)),
            TableEvent.Result result => [Passage.Say(StoryNarration.Ending(result), Ink.Strong), .. Scores()],
            _ => [],
        };

    public override IEnumerable<Passage> Look() => [new StoryProse(_lastProse), Passage.Blank, .. Scores(), .. Menu()];

    public override string? Interpret(string typed)
    {
        if (WantsWords)
        {
            // With its node named, an answer may start with a number.
            return View.Choices[0].Answer(StartsWithAny(typed, "answer") ? typed["answer".Length..].Trim() : typed);
        }

        bool isOption = Decimals.Read(typed.TrimEnd('.')) is not null;
        return isOption || StartsWithAny(typed, "answer", "expand") ? typed : null;
    }

    private static Paragraph Authored(Run text, Run lead) =>
        new([text])
        {
            Lead = lead,
            Hang = new string(' ', lead.Text.Length),
            IsForeign = true,
        };

    private IEnumerable<Passage> Chosen(int? seat) =>
        seat is { } chooser && chooser != Table.Seat ? [Passage.Say($"{NameOf(chooser)} has chosen.", Ink.Faint)] : [];

    private List<Passage> Update()
    {
        List<Passage> told = [];
        bool hasProse = !string.IsNullOrWhiteSpace(Marks.Strip(View.Latest));
        if (hasProse)
        {
            _lastProse = View.Latest;
            told.AddRange([Passage.Blank, new StoryProse(_lastProse), Passage.Blank]);
        }

        bool scoresAreNews = _scoresTold?.SequenceEqual(View.Scores) is { } isSame
            ? !isSame
            : View.Scores.Any(score => score != 0);
        if (scoresAreNews && View.Open.Count > 0)
        {
            _scoresTold = View.Scores;
            told.AddRange(Scores());
        }

        if (View.Choices is [var next, ..] && (next != _menuTold || hasProse))
        {
            _menuTold = next;
            told.AddRange(Menu());
        }

        return told;
    }

    private IEnumerable<Passage> Menu()
    {
        if (View.Choices is not [var choice, ..])
        {
            return [];
        }

        bool playsSeveralRoles = View.Terms["solo"] is not null && View.Terms["roles"] != "1";
        string question = WireText.Words(choice.Placeholder, choice.Prompt).Trim();
        string asked = WireText.Words(playsSeveralRoles ? $"Role {choice.Role}:" : "", question).Trim();
        List<Passage> menu = asked.Length == 0 ? [] : [Authored(new Run(asked, Ink.Strong), "  ")];
        if (choice.IsInput)
        {
            return [.. menu, Passage.Say("Type your own words.")];
        }

        var options = choice.Options.OrderBy(option => option.Number);
        return [.. menu, .. options.Select(Offer)];
    }

    private static Paragraph Offer(StoryOption option) =>
        Authored(option.Label.Length > 0 ? option.Label : "Go on", new Run($"{option.Number, 4}  ", Ink.Command));

    private IEnumerable<Passage> Scores() =>
        View.Scores.Count == 0 ? [] : [Passage.Say(StoryNarration.ScoreLine(View, NameOf))];
}

using System.Text;
using Fairdice.Engine.Story;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Grammars;

/// <summary>
/// <c>fairdice grammar test</c>. Undo plays the story again without its last move, and the seed keeps its chance the
/// same.
/// </summary>
internal sealed class Rehearsal(StoryTerms terms, int seed, Terminal terminal)
{
    private const string Keys =
        "Type an option's number, `answer TEXT`, `undo`, `text` for the story so far, `tree` or `quit`.";

    private readonly List<string> _moves = [];
    private readonly List<string> _untold = [];

    public int PlayAtRandom(int moves, CancellationToken cancellation)
    {
        var story = Begin();
        var random = new Random(seed);
        for (int made = 0; made < moves && !story.IsOver; made++)
        {
            cancellation.ThrowIfCancellationRequested();
            string move = StoryBot.AnyMove(story.View.Choices[0], random);
            _untold.Add($"> {move}");
            Show();
            if (story.Play(move) is { } refusal)
            {
                throw new PlainException($"Stopped after {made} moves: {refusal.Text}.");
            }
        }

        return Conclude(story);
    }

    public async Task<int> PlayAsync(CancellationToken cancellation)
    {
        _untold.Add(Keys);
        var story = Begin();
        using var input = new StreamReader(terminal.OpenInput());
        while (story.Failure is null)
        {
            if (story.IsOver)
            {
                _untold.Add("Nothing is left to expand: `undo` or `quit`.");
            }

            Show();

            // Reading a console cannot be cancelled, so Ctrl-C only stops the waiting.
            string? line = (await Task.Run(input.ReadLine, CancellationToken.None).WaitAsync(cancellation))?.Trim();
            if (line is null || line.ToLowerInvariant() is "quit" or "q" or "closing")
            {
                break;
            }

            story = line.ToLowerInvariant() is "undo" or "u" ? Undo(story) : Take(story, line);
        }

        return Conclude(story);
    }

    private static string TreeOf(LocalStory story)
    {
        var lines = story.Rules.Answer(1, new Move("tree", "request")).Value!.Select(line => line.Arguments).ToList();
        if (lines is [var whole])
        {
            return whole;
        }

        var bytes = lines[..^1].SelectMany(part => Convert.FromBase64String(part["part ".Length..]));
        return Encoding.UTF8.GetString([.. bytes]);
    }

    private LocalStory Begin() =>
        new(terms, seed, (line, view) =>
            _untold.AddRange(line is TableEvent.GameLine { Verb: "turn" } ? view.Narrate(line) : [])
        );

    private LocalStory Take(LocalStory story, string line)
    {
        switch (line.ToLowerInvariant())
        {
            case "" or "help":
                _untold.Add(Keys);
                break;
            case "text":
                _untold.AddRange(StoryNarration.Prose(story.View.Text));
                break;
            case "tree":
                _untold.Add(TreeOf(story));
                break;
            default:
                Play(story, line);
                break;
        }

        return story;
    }

    private void Play(LocalStory story, string line)
    {
        // With only a blank to fill, whatever is typed is the answer.
        bool hasVerb = line.Split(' ')[0].ToLowerInvariant() is "answer" or "expand";
        string move = !hasVerb && story.View.Choices is [{ IsInput: true } blank, ..] ? blank.Answer(line) : line;
        if (story.Play(move) is { } refusal)
        {
            _untold.Add($"No: {refusal.Text}.");
            return;
        }

        _moves.Add(move);
    }

    private LocalStory Undo(LocalStory story)
    {
        if (_moves.Count == 0)
        {
            _untold.Add("There is nothing to undo.");
            return story;
        }

        _moves.RemoveAt(_moves.Count - 1);
        var earlier = Begin();
        foreach (string move in _moves)
        {
            _untold.Clear();
            earlier.Play(move);
        }

        _untold.Insert(0, "Undone.");
        return earlier;
    }

    private int Conclude(LocalStory story)
    {
        Show();
        if (story.Failure is { } failure)
        {
            throw new PlainException($"After {story.View.Moves} moves with --seed {seed}, {failure}.");
        }

        _untold.AddRange([
            .. story.View.Narrate(new TableEvent.Result(story.Rules.Result)),
            $"result {story.Rules.Result}",
        ]);
        Show();
        return 0;
    }

    private void Show()
    {
        _untold.ForEach(line => terminal.Out.WriteLine(WireText.Clean(line)));
        _untold.Clear();
    }
}

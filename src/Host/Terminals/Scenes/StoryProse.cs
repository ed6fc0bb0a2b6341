using System.Text;
using Fairdice.Engine.Story;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol.Story;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>
/// A story's marked text. It is indented, which sets an author's and a player's words off from the server's.
/// </summary>
internal sealed record StoryProse(string Marked) : Passage
{
    private const string Indent = "  ";

    public override int Length => Marked.Length;

    public override IEnumerable<IReadOnlyList<Run>> Lay(Screen screen)
    {
        var lines = Lines(screen.HasColour);
        bool hasBegun = false;
        bool owesBlank = false;
        foreach (var line in lines)
        {
            if (line.Count == 0)
            {
                owesBlank = hasBegun;
                continue;
            }

            var paragraph = new Paragraph(line)
            {
                Lead = Indent,
                Hang = Indent,
                IsForeign = true,
            };
            if (owesBlank)
            {
                yield return [];
            }

            foreach (var row in paragraph.Lay(screen))
            {
                yield return row;
            }

            hasBegun = true;
            owesBlank = false;
        }
    }

    private static Ink? InkAfter(char mark) =>
        mark switch
        {
            Marks.BoldOn or Marks.HeadingOn => Ink.Strong,
            Marks.ItalicOn => Ink.Italic,
            Marks.BoldOff or Marks.ItalicOff or Marks.HeadingOff => Ink.Plain,
            _ => null,
        };

    private static string Spell(char letter, bool hasColour) =>
        letter switch
        {
            Marks.Paragraph or Marks.Commit => "\n\n",
            Marks.HeadingOn => hasColour ? "\n\n" : "\n\n== ",
            Marks.HeadingOff => hasColour ? "\n\n" : " ==\n\n",
            Marks.BoldOn or Marks.BoldOff => hasColour ? "" : "*",
            Marks.ItalicOn or Marks.ItalicOff => hasColour ? "" : "_",
            _ => letter.ToString(),
        };

    private List<List<Run>> Lines(bool hasColour)
    {
        List<List<Run>> lines =
        [
            [],
        ];
        var text = new StringBuilder();
        var ink = Ink.Plain;
        char last = '\n';
        foreach (char mark in StoryNarration.Tighten(Marked))
        {
            if (InkAfter(mark) is { } next)
            {
                EndRun();
                ink = next;
            }

            foreach (char letter in Spell(mark, hasColour))
            {
                Add(letter);
            }
        }

        EndRun();
        return lines;

        void Add(char letter)
        {
            if (letter == ' ' && last is ' ' or '\n')
            {
                return;
            }

            last = letter;
            if (letter == '\n')
            {
                EndRun();
                lines.Add([]);
                return;
            }

            text.Append(letter);
        }

        void EndRun()
        {
            if (text.Length > 0)
            {
                lines[^1].Add(new Run(text.ToString(), ink));
                text.Clear();
            }
        }
    }
}

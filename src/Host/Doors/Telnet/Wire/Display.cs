using System.Text;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Terminals.Drawing;

namespace Fairdice.Host.Doors.Telnet.Wire;

/// <summary>
/// Keeps a prompt below all that is shown. Where lines are edited here, news arrives above the line that is being
/// typed, and never in the middle of it.
/// </summary>
internal sealed class Display(Outbox outbox, Negotiation telnet, LineEditor editor)
{
    private const string EraseToEnd = "\e[K";
    private const int LeastRoomToType = 8;
    private const int MostLettersAtOnce = 16 * 1024;

    // What is on the last row. Null if that is empty.
    private string? _drawn;
    private string _prompt = "";
    private bool _followsBlank = true;

    public Screen Screen { get; set; } = new();

    /// <summary>Whether what is typed is a password.</summary>
    public bool IsHushed { get; set; }

    public bool CanRedraw => telnet.EditsHere;

    public void Say(string text, Ink ink = Ink.Plain) => Show(Passage.Say(text, ink));

    public void Show(params IEnumerable<Passage> passages)
    {
        Passage[] all = [.. passages];
        int letters = all.Sum(passage => passage.Length);
        var rows = WithSingleBlanks(all.SelectMany(Screen.Render), _followsBlank);
        if (letters > MostLettersAtOnce)
        {
            // A long story is drawn only as fast as it is read.
            RemovePrompt();
            outbox.WritePaced(rows.Select(EncodeRow), letters, heldBytes: letters, Effort.Heavy);
            _followsBlank = false;
            return;
        }

        foreach (string row in rows)
        {
            RemovePrompt();
            outbox.Write(EncodeRow(row));
            _followsBlank = row.Length == 0;
        }
    }

    public void Ring() => Write("\a");

    /// <summary>The person has ended a line, which stays on the screen.</summary>
    public void Entered(string line)
    {
        if (CanRedraw)
        {
            Write($"\r{PaintedPrompt()}{(IsHushed ? "" : line)}{EraseToEnd}\r\n");
        }
        else
        {
            // In binary mode, telnet's own echo of Enter goes down a row but not back to its start.
            Write("\r");
        }

        _drawn = null;
        _followsBlank = false;
    }

    public void Prompt(string prompt)
    {
        _prompt = prompt;
        if (CanRedraw)
        {
            Redraw();
        }
        else if (_drawn is null)
        {
            _drawn = PaintedPrompt();
            Write(_drawn);
            outbox.Write(telnet.PromptEnd);
        }
    }

    private static byte[] EncodeRow(string row) => Encoding.UTF8.GetBytes($"{row}\r\n");

    private static IEnumerable<string> WithSingleBlanks(IEnumerable<string> rows, bool followsBlank)
    {
        foreach (string row in rows)
        {
            if (row.Length > 0 || !followsBlank)
            {
                yield return row;
            }

            followsBlank = row.Length == 0;
        }
    }

    /// <summary>The glyphs that fit in so many columns.</summary>
    private static List<string> Fitting(IEnumerable<string> glyphs, int room)
    {
        var fitting = new List<string>();
        foreach (string glyph in glyphs)
        {
            room -= Cells.Of(glyph);
            if (room < 0)
            {
                break;
            }

            fitting.Add(glyph);
        }

        return fitting;
    }

    private string PaintedPrompt() => Screen.Paint([new Run(ShownPrompt(), Ink.Strong)]);

    private string ShownPrompt() => _prompt.Length + LeastRoomToType > Screen.Width ? "> " : _prompt;

    // A long line scrolls sideways, so the prompt is always one row and one carriage return finds its start.
    private void Redraw()
    {
        string text = IsHushed ? "" : editor.Text;
        int cursor = Math.Min(editor.Cursor, text.Length);
        int room = Screen.Width - ShownPrompt().Length;
        string before = string.Concat(Fitting(Cells.Glyphs(text[..cursor]).Reverse(), room).AsEnumerable().Reverse());
        string after = string.Concat(Fitting(Cells.Glyphs(text[cursor..]), room - Cells.Of(before)));
        string row = $"\r{PaintedPrompt()}{before}{after}{EraseToEnd}{new string('\b', Cells.Of(after))}";
        if (row != _drawn)
        {
            _drawn = row;
            Write(row);
        }
    }

    private void RemovePrompt()
    {
        if (_drawn is not null)
        {
            Write(CanRedraw ? $"\r{EraseToEnd}" : "\r\n");
            _drawn = null;
        }
    }

    private void Write(string text) => outbox.Write(Encoding.UTF8.GetBytes(text));
}

using System.Buffers;
using System.Globalization;
using System.Text;
using Fairdice.Protocol;
using Fairdice.Protocol.Framing;

namespace Fairdice.Host.Doors.Telnet.Wire;

/// <summary>
/// The line that is being typed, with a shell's usual keys and a short history. A peer that edits its lines itself
/// sends none of those keys, and gets the same lines.
/// </summary>
internal sealed class LineEditor
{
    private const int Remembered = 20;

    private static readonly Refusal TooLong = new(
        ErrorCodes.TooLong,
        $"a line may hold at most {WireText.MaxLineBytes} bytes"
    );

    private readonly List<string> _history = [];
    private readonly byte[] _letter = new byte[4];
    private readonly StringBuilder _text = new();
    private EscapeFilter _escapes;
    private int _letterBytes;
    private int _recalled;
    private bool _followsReturn;
    private Refusal? _fault;

    public string Text => _text.ToString();

    /// <summary>An index into <see cref="Text"/>.</summary>
    public int Cursor { get; private set; }

    private int Previous => Cursor == 0 ? 0 : StringInfo.ParseCombiningCharacters(_text.ToString(0, Cursor))[^1];

    private int Next => Cursor + StringInfo.GetNextTextElementLength(Text, Cursor);

    /// <summary>Gives the line, which may be empty, when this byte ends it.</summary>
    public Result<string>? Take(byte key)
    {
        bool completesReturn = _followsReturn && key is (byte)'\n' or 0;
        _followsReturn = key == '\r';
        if (completesReturn)
        {
            return null;
        }

        if (key is (byte)'\r' or (byte)'\n')
        {
            return Finish();
        }

        if (_escapes.Swallows(key))
        {
            Press(_escapes.Key);
        }
        else if (key == ControlKeys.EndOfInput && _text.Length == 0)
        {
            return new Result<string>("quit", null);
        }
        else if (key is < (byte)' ' or ControlKeys.Delete)
        {
            Control(key);
        }
        else
        {
            Decode(key);
        }

        return null;
    }

    public void Clear()
    {
        Replace("");
        _letterBytes = 0;
        _recalled = 0;
        _escapes = default;
    }

    /// <summary>Lets the arrow keys bring a line back.</summary>
    public void Remember(string line)
    {
        _history.Remove(line);
        _history.Add(line);
        if (_history.Count > Remembered)
        {
            _history.RemoveAt(0);
        }
    }

    private Result<string> Finish()
    {
        string line = Text.Trim(' ', '\uFEFF', '\u00A0', '\u3000');
        var fault = _letterBytes > 0 ? LineFramer.NotUtf8 : _fault;
        fault ??= Encoding.UTF8.GetByteCount(line) > WireText.MaxLineBytes ? TooLong : null;
        Clear();
        return new Result<string>(fault is null ? line : null, fault);
    }

    private void Decode(byte next)
    {
        _letter[_letterBytes++] = next;
        var status = Rune.DecodeFromUtf8(_letter.AsSpan(0, _letterBytes), out var letter, out _);
        if (status == OperationStatus.NeedMoreData)
        {
            return;
        }

        _letterBytes = 0;
        if (status == OperationStatus.Done)
        {
            Insert(WireText.Clean(letter.ToString()));
        }
        else
        {
            _fault = LineFramer.NotUtf8;
        }
    }

    private void Insert(string letter)
    {
        if (_text.Length >= WireText.MaxLineBytes)
        {
            _fault = TooLong;
            return;
        }

        _text.Insert(Cursor, letter);
        Cursor += letter.Length;
    }

    private void Control(byte key)
    {
        switch (key)
        {
            case (byte)'\t':
                Insert(" ");
                break;
            case ControlKeys.Backspace or ControlKeys.Delete:
                Erase(Previous, Cursor);
                break;
            case ControlKeys.EndOfInput:
                Erase(Cursor, Next);
                break;
            case ControlKeys.EraseWord:
                Erase(_text.ToString(0, Cursor).TrimEnd(' ').LastIndexOf(' ') + 1, Cursor);
                break;
            case ControlKeys.EraseRest:
                Erase(Cursor, _text.Length);
                break;
            case ControlKeys.EraseLine or ControlKeys.Interrupt:
                Clear();
                break;
            case ControlKeys.Home:
                Cursor = 0;
                break;
            case ControlKeys.End:
                Cursor = _text.Length;
                break;
        }
    }

    private void Press(char? key)
    {
        switch (key)
        {
            case 'A':
                Recall(_recalled + 1);
                break;
            case 'B':
                Recall(_recalled - 1);
                break;
            case 'C':
                Cursor = Next;
                break;
            case 'D':
                Cursor = Previous;
                break;
            case 'H' or '1':
                Cursor = 0;
                break;
            case 'F' or '4':
                Cursor = _text.Length;
                break;
            case '3':
                Erase(Cursor, Next);
                break;
        }
    }

    private void Recall(int back)
    {
        if (back >= 0 && back <= _history.Count)
        {
            _recalled = back;
            Replace(back == 0 ? "" : _history[^back]);
        }
    }

    private void Erase(int from, int to)
    {
        _text.Remove(from, to - from);
        Cursor = from;
    }

    private void Replace(string text)
    {
        _text.Clear().Append(text);
        Cursor = text.Length;
        _fault = null;
    }
}

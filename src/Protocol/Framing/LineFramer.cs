using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Fairdice.Protocol.Framing;

/// <summary>
/// Gives the size limit of a line from its first bytes, for the few verbs that may pass the usual one.
/// </summary>
internal delegate int LongLineLimit(ReadOnlySpan<byte> start);

/// <summary>Cuts bytes into clean lines, however they are split. It never holds more than one bounded line.</summary>
internal sealed class LineFramer(LongLineLimit? longLineLimit = null)
{
    // RFC 860. After Ctrl-C, telnet shows nothing until the server has answered this option.
    public const byte TimingMark = 6;

    private static readonly SearchValues<byte> Printable = SearchValues.Create([
        .. Enumerable.Range(' ', ControlKeys.Delete - ' ').Select(code => (byte)code),
    ]);

    private TelnetFilter _telnet;
    private EscapeFilter _escapes;
    private byte[] _line = [];
    private int _length;
    private int _limitBytes = WireText.MaxLineBytes;
    private bool _isOverLimit;
    private bool _owesTimingMark;

    public static ReadOnlySpan<byte> TimingMarkReply => [(byte)TelnetCommand.Iac, (byte)TelnetCommand.Will, TimingMark];

    public static Refusal NotUtf8 { get; } = Refusal.Syntax("the line is not UTF-8; set your terminal to UTF-8");

    /// <summary>
    /// False on a transport that telnet never uses, where its commands are just bytes that are not UTF-8.
    /// </summary>
    public bool FiltersTelnet { get; init; } = true;

    private bool IsAtLineStart => _length == 0 && !_isOverLimit && _telnet.IsIdle && _escapes.IsIdle;

    /// <summary>Whether the peer asked for a telnet timing mark since the last call.</summary>
    public bool TakeTimingMark()
    {
        bool owed = _owesTimingMark;
        _owesTimingMark = false;
        return owed;
    }

    /// <summary>
    /// Consumes input up to the end of the next line that is not blank. False means that all of it is consumed.
    /// </summary>
    public bool TryRead(ref ReadOnlySequence<byte> input, out Result<string> line)
    {
        while (!input.IsEmpty)
        {
            var chunk = input.FirstSpan;
            var found = Scan(chunk.IsEmpty ? input.ToArray() : chunk, out int consumed);
            input = input.Slice(consumed);
            if (found is { } whole)
            {
                line = whole;
                return true;
            }
        }

        line = default;
        return false;
    }

    /// <summary>Ends the current line, as the end of the input does.</summary>
    public Result<string>? EndLine()
    {
        var line = _isOverLimit ? null : Decode(_line.AsSpan(0, _length));
        _length = 0;
        _limitBytes = WireText.MaxLineBytes;
        _isOverLimit = false;
        _escapes = default;
        ReplaceBuffer([]);
        return line;
    }

    // The blank line between the two of a CR LF is dropped like any other.
    private static bool IsLineEnd(byte data) => data is (byte)'\r' or (byte)'\n';

    private static Result<string>? Decode(ReadOnlySpan<byte> bytes)
    {
        if (!Utf8.IsValid(bytes))
        {
            return new Result<string>(null, NotUtf8);
        }

        string text = Encoding.UTF8.GetString(bytes);
        bool isAscii = text.Length == bytes.Length;
        text = (isAscii ? text : WireText.Clean(text)).Trim(' ', '\uFEFF');
        return text.Length == 0 ? default(Result<string>?) : new Result<string>(text, null);
    }

    private Result<string>? Scan(ReadOnlySpan<byte> chunk, out int consumed)
    {
        // Nearly every line arrives whole and plain, and needs no copy.
        int plain = chunk.IndexOfAnyExcept(Printable);
        bool isWhole = plain is >= 0 and <= WireText.MaxLineBytes && IsLineEnd(chunk[plain]);
        if (IsAtLineStart && isWhole)
        {
            consumed = plain + (chunk[plain..].StartsWith("\r\n"u8) ? 2 : 1);
            return Decode(chunk[..plain]);
        }

        for (consumed = 0; consumed < chunk.Length; )
        {
            var token = FiltersTelnet ? _telnet.Feed(chunk[consumed]) : new(TelnetCommand.None, chunk[consumed]);
            consumed++;
            _owesTimingMark |= token == new TelnetToken(TelnetCommand.Do, TimingMark);
            if (token?.Typed is { } data && Take(data) is { } line)
            {
                return line;
            }
        }

        return null;
    }

    private Result<string>? Take(byte data)
    {
        if (IsLineEnd(data))
        {
            return EndLine();
        }

        if (_isOverLimit || _escapes.Swallows(data))
        {
            return null;
        }

        switch (data)
        {
            case ControlKeys.Backspace or ControlKeys.Delete:
                Rune.DecodeLastFromUtf8(_line.AsSpan(0, _length), out _, out int erased);
                _length -= erased;
                return null;
            case ControlKeys.EraseLine:
                _length = 0;
                return null;
            case (byte)'\t':
                return Append((byte)' ');
            default:
                return data < ' ' ? null : Append(data);
        }
    }

    private Result<string>? Append(byte data)
    {
        if (_length == _limitBytes)
        {
            _limitBytes = longLineLimit?.Invoke(_line.AsSpan(0, _length)) ?? _limitBytes;
            _isOverLimit = _length >= _limitBytes;
        }

        if (_isOverLimit)
        {
            var tooLong = new Refusal(ErrorCodes.TooLong, $"a line may hold at most {_length} bytes");
            return new Result<string>(null, tooLong);
        }

        if (_length == _line.Length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(Math.Max(256, _length * 2));
            _line.CopyTo(larger, 0);
            ReplaceBuffer(larger);
        }

        _line[_length++] = data;
        return null;
    }

    private void ReplaceBuffer(byte[] buffer)
    {
        if (_line.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(_line);
        }

        _line = buffer;
    }
}

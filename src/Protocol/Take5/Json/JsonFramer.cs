using System.Buffers;
using System.Text.Json;

namespace Fairdice.Protocol.Take5.Json;

/// <summary>
/// Cuts a stream into JSON objects, however they are split or spaced. A broken one is refused once, as early as its
/// fault shows, and skipped until its brackets close or a line begins with <c>{</c>.
/// </summary>
internal sealed class JsonFramer
{
    public const int MaxMessageBytes = WireText.MaxLineBytes;

    private static readonly Refusal NotAnObject = Refusal.Syntax(
        """a message is a JSON object, such as {"type":"register_request","data":null}"""
    );
    private static readonly Refusal TooLong = new(
        ErrorCodes.TooLong,
        $"a message may hold at most {MaxMessageBytes} bytes; begin the next one on a new line"
    );

    private readonly ArrayBufferWriter<byte> _message = new();
    private JsonReaderState _checker;
    private int _checkedBytes;
    private long _depth;
    private bool _isInString;
    private bool _isEscaped;
    private bool _isSkipping;
    private bool _isLineBlank = true;

    /// <summary>The refusal for a message that the end of the stream has cut short, if there is one.</summary>
    public Refusal? Unfinished =>
        _message.WrittenCount > 0 ? Refusal.Syntax("the input ended in the middle of a JSON value") : null;

    /// <summary>
    /// Takes bytes from <paramref name="unread"/> up to the end of the next message. False once it has taken them all.
    /// </summary>
    public bool TryRead(ref ReadOnlySequence<byte> unread, out Result<byte[]> message)
    {
        var reader = new SequenceReader<byte>(unread);
        Result<byte[]>? found = null;
        while (found is null && reader.TryRead(out byte next))
        {
            found = Take(next);
            _isLineBlank = IsLineEnd(next) || (_isLineBlank && IsSpace(next));
        }

        unread = unread.Slice(reader.Position);
        message = found ?? default;
        return found is not null;
    }

    private static bool IsLineEnd(byte next) => next is (byte)'\n' or (byte)'\r';

    // Telnet may end a line with CR NUL.
    private static bool IsSpace(byte next) => next is (byte)' ' or (byte)'\t' or 0 || IsLineEnd(next);

    private Result<byte[]>? Take(byte next)
    {
        bool mayBegin = _depth == 0 || (_isSkipping && _isLineBlank);
        if (next == '{' && mayBegin)
        {
            Begin();
            return null;
        }

        if (_isSkipping)
        {
            bool wasInside = _depth > 0;
            Track(next);
            _isSkipping = _depth > 0 || !(wasInside || IsLineEnd(next));
            return null;
        }

        if (_depth > 0)
        {
            return Continue(next);
        }

        if (IsSpace(next) || "\uFEFF"u8.Contains(next))
        {
            return null;
        }

        _isInString = false;
        _isEscaped = false;
        _isSkipping = true;
        Track(next);
        return NotAnObject;
    }

    private void Begin()
    {
        _checker = default;
        _checkedBytes = 0;
        _depth = 1;
        _isInString = false;
        _isEscaped = false;
        _isSkipping = false;
        _message.ResetWrittenCount();
        _message.Write("{"u8);
    }

    private Result<byte[]>? Continue(byte next)
    {
        // A run of white space counts as one byte, so indentation never makes a message too long.
        bool isSpacing = !_isInString && IsSpace(next);
        if (isSpacing && _message.WrittenSpan[^1] == ' ')
        {
            return null;
        }

        Track(next);
        _message.Write([isSpacing ? (byte)' ' : next]);
        if (FindFault(next) is { } refusal)
        {
            _message.ResetWrittenCount();
            _isSkipping = _depth > 0;
            if (next == '{' && _isLineBlank)
            {
                Begin();
            }

            return refusal;
        }

        if (_depth > 0)
        {
            return null;
        }

        byte[] whole = _message.WrittenSpan.ToArray();
        _message.ResetWrittenCount();
        return whole;
    }

    private void Track(byte next)
    {
        if (_isInString)
        {
            // No JSON string holds a line end, so one closes a string whose quote is missing.
            _isInString = !IsLineEnd(next) && (_isEscaped || next != '"');
            _isEscaped = _isInString && !_isEscaped && next == '\\';
            return;
        }

        switch ((char)next)
        {
            case '"':
                _isInString = true;
                break;
            case '{' or '[':
                _depth++;
                break;
            case '}' or ']' when _depth > 0:
                _depth--;
                break;
        }
    }

    private Refusal? FindFault(byte last)
    {
        if (_message.WrittenCount > MaxMessageBytes)
        {
            return TooLong;
        }

        // The reader would go over an unfinished string or number again for each of its bytes.
        bool isInToken = _isInString || char.IsAsciiDigit((char)last);
        return isInToken ? null : CheckSoFar();
    }

    // The reader's own message would quote the input, which may hold a password.
    private Refusal? CheckSoFar()
    {
        var reader = new Utf8JsonReader(_message.WrittenSpan[_checkedBytes..], isFinalBlock: _depth == 0, _checker);
        try
        {
            while (reader.Read()) { }
        }
        catch (JsonException)
        {
            return Refusal.Syntax(
                $"this is not valid JSON by byte {_message.WrittenCount} of the message; begin the next one on a new line"
            );
        }

        _checker = reader.CurrentState;
        _checkedBytes += (int)reader.BytesConsumed;
        return null;
    }
}

using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Fairdice.Protocol.Framing;

/// <summary>Gives the size limit of a line from its first bytes, for the few verbs that may pass the usual one.</summary>
internal delegate int LongLineLimit(ReadOnlySpan<byte> start);

/// <summary>Cuts bytes into clean lines, however they are split. It never holds more than one bounded line.</summary>
internal sealed class LineFramer(LongLineLimit? longLineLimit = null)
{
    private const byte Escape = 0x1B;
    private const byte Delete = 0x7F;

    private static readonly SearchValues<byte> Printable = SearchValues.Create([
        .. Enumerable.Range(' ', Delete - ' ').Select(code => (byte)code),
    ]);

    private TelnetFilter _telnet;
    private byte[] _line = [];
    private int _length;
    private int _limitBytes = WireText.MaxLineBytes;
    private Skipping _skipping;

    private enum Skipping : byte
    {
        Nothing,
        AfterEscape,
        ControlSequence,
        RestOfLine,
    }

    /// <summary>Whether the peer asked for a telnet timing mark since the last call.</summary>
    public bool TakeTimingMark()
    {
        bool owed = _telnet.OwesTimingMark;
        _telnet.OwesTimingMark = false;
        return owed;
    }

    /// <summary>Consumes input up to the end of the next line that is not blank. False means that all of it is consumed.</summary>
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
        var line = _skipping == Skipping.RestOfLine ? null : Decode(_line.AsSpan(0, _length));
        (_length, _limitBytes, _skipping) = (0, WireText.MaxLineBytes, Skipping.Nothing);
        if (_line.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(_line);
            _line = [];
        }

        return line;
    }

    private static Result<string>? Decode(ReadOnlySpan<byte> bytes)
    {
        if (!Utf8.IsValid(bytes))
        {
            return new Result<string>(null, Refusal.Syntax("the line is not UTF-8; set your terminal to UTF-8"));
        }

        string text = Encoding.UTF8.GetString(bytes);
        text = (text.Length == bytes.Length ? text : WireText.Clean(text)).Trim(' ', '\uFEFF');
        return text.Length == 0 ? default(Result<string>?) : new Result<string>(text, null);
    }

    private Result<string>? Scan(ReadOnlySpan<byte> chunk, out int consumed)
    {
        // Nearly every line arrives whole and plain, and needs no copy.
        int plain = chunk.IndexOfAnyExcept(Printable);
        if (
            _length == 0
            && _skipping == Skipping.Nothing
            && _telnet.IsIdle
            && plain is >= 0 and <= WireText.MaxLineBytes
            && chunk[plain] is (byte)'\r' or (byte)'\n'
        )
        {
            consumed = plain + (chunk[plain..].StartsWith("\r\n"u8) ? 2 : 1);
            return Decode(chunk[..plain]);
        }

        for (consumed = 0; consumed < chunk.Length; )
        {
            if (_telnet.Feed(chunk[consumed++]) is { } data && Take(data) is { } line)
            {
                return line;
            }
        }

        return null;
    }

    // CR and LF each end a line. The blank line between the two of a CR LF is dropped like any other.
    private Result<string>? Take(byte data)
    {
        if (data is (byte)'\r' or (byte)'\n')
        {
            return EndLine();
        }

        if (Skip(data))
        {
            return null;
        }

        switch (data)
        {
            case (byte)'\b' or Delete:
                Rune.DecodeLastFromUtf8(_line.AsSpan(0, _length), out _, out int erased);
                _length -= erased;
                return null;
            case TelnetFilter.EraseLineByte:
                _length = 0;
                return null;
            case (byte)'\t':
                return Append((byte)' ');
            default:
                return data < ' ' ? null : Append(data);
        }
    }

    // An arrow key or a colour is ESC [ and then bytes up to a letter. All of it goes, not just the ESC.
    private bool Skip(byte data)
    {
        var was = _skipping;
        _skipping = was switch
        {
            Skipping.RestOfLine => Skipping.RestOfLine,
            _ when data == Escape => Skipping.AfterEscape,
            Skipping.AfterEscape when data == '[' => Skipping.ControlSequence,
            Skipping.ControlSequence when data is >= (byte)' ' and < (byte)'@' => Skipping.ControlSequence,
            _ => Skipping.Nothing,
        };
        return _skipping != Skipping.Nothing || (was == Skipping.ControlSequence && data < Delete);
    }

    private Result<string>? Append(byte data)
    {
        if (_length == _limitBytes)
        {
            _limitBytes = longLineLimit?.Invoke(_line.AsSpan(0, _length)) ?? _limitBytes;
            if (_length >= _limitBytes)
            {
                _skipping = Skipping.RestOfLine;
                return new Result<string>(
                    null,
                    new Refusal(ErrorCodes.TooLong, $"a line may hold at most {_length} bytes")
                );
            }
        }

        if (_length == _line.Length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(Math.Max(256, _length * 2));
            _line.CopyTo(larger, 0);
            if (_line.Length > 0)
            {
                ArrayPool<byte>.Shared.Return(_line);
            }

            _line = larger;
        }

        _line[_length++] = data;
        return null;
    }
}

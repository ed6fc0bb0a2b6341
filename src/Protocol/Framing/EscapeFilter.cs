namespace Fairdice.Protocol.Framing;

/// <summary>
/// Finds the escape sequences of arrow keys, function keys and colours, so that none leaves a letter behind.
/// </summary>
internal struct EscapeFilter
{
    private State _state;
    private int _number;

    private enum State : byte
    {
        Text,
        AfterEscape,

        /// <summary>After <c>ESC [</c>.</summary>
        Opened,
        Parameters,

        /// <summary>One byte is left, after xterm's <c>ESC O</c>.</summary>
        LastByte,

        /// <summary>
        /// One byte is left, after the Linux console's <c>ESC [ [</c>. Its A is F1, and not an arrow.
        /// </summary>
        FunctionKey,
    }

    public readonly bool IsIdle => _state == State.Text;

    /// <summary>
    /// The key whose sequence the latest byte ended, by its last letter, or by its number where it ends in a tilde.
    /// </summary>
    public char? Key { get; private set; }

    /// <summary>True if the byte belongs to a sequence.</summary>
    public bool Swallows(byte next)
    {
        var was = _state;
        Key = null;
        _state = was switch
        {
            _ when next == ControlKeys.Escape => State.AfterEscape,
            State.AfterEscape when next == '[' => State.Opened,
            State.AfterEscape when next == 'O' => State.LastByte,
            State.Opened when next == '[' => State.FunctionKey,
            State.Opened or State.Parameters when next is >= (byte)' ' and < (byte)'@' => State.Parameters,
            _ => State.Text,
        };
        if (_state == State.Parameters)
        {
            _number = was == State.Opened ? next : 0;
        }

        if (_state != State.Text)
        {
            return true;
        }

        bool endsSequence =
            was is not (State.Text or State.AfterEscape) && next is >= (byte)' ' and < ControlKeys.Delete;
        if (endsSequence && was != State.FunctionKey)
        {
            Key = next == '~' && was == State.Parameters ? (char)_number : (char)next;
        }

        return endsSequence;
    }
}

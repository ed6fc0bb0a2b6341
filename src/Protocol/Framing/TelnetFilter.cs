namespace Fairdice.Protocol.Framing;

/// <summary>The bytes that follow IAC, from RFC 854.</summary>
internal enum TelnetCommand : byte
{
    None = 0,
    SubnegotiationEnd = 240,
    InterruptProcess = 244,
    AreYouThere = 246,
    EraseCharacter = 247,
    EraseLine = 248,
    GoAhead = 249,
    SubnegotiationBegin = 250,
    Will = 251,
    Wont = 252,
    Do = 253,
    Dont = 254,
    Iac = 255,
}

/// <summary>What one byte from the peer has completed.</summary>
/// <param name="Command">
/// <see cref="TelnetCommand.None"/> for data, and <see cref="TelnetCommand.SubnegotiationBegin"/> for each byte within
/// a subnegotiation.
/// </param>
/// <param name="Value">That byte, or the option that is negotiated.</param>
internal readonly record struct TelnetToken(TelnetCommand Command, byte Value = 0)
{
    /// <summary>
    /// The byte that a key would have sent, if this is data or one of the two commands that edit a line.
    /// </summary>
    public byte? Typed =>
        Command switch
        {
            TelnetCommand.None => Value,
            TelnetCommand.EraseCharacter => ControlKeys.Backspace,
            TelnetCommand.EraseLine => ControlKeys.EraseLine,
            _ => null,
        };
}

/// <summary>
/// Tells telnet's commands (RFC 854 and 855) from the data in a byte stream. It answers none of them.
/// </summary>
internal struct TelnetFilter
{
    // Real subnegotiations are a window size or a terminal's name. One that runs on is given up, so that it cannot
    // swallow the session.
    public const int MaxSubnegotiationBytes = 512;

    private const byte Iac = (byte)TelnetCommand.Iac;

    private State _state;
    private TelnetCommand _verb;
    private int _subnegotiationBytes;

    private enum State : byte
    {
        Data,
        Command,
        Option,
        Subnegotiation,
        SubnegotiationCommand,
    }

    public readonly bool IsIdle => _state == State.Data;

    /// <summary>Null in the middle of a command.</summary>
    public TelnetToken? Feed(byte next)
    {
        switch (_state)
        {
            case State.Data when next == Iac:
                _state = State.Command;
                return null;
            case State.Data:
                return new TelnetToken(TelnetCommand.None, next);
            case State.Command:
                return TakeCommand((TelnetCommand)next);
            case State.Option:
                _state = State.Data;
                return new TelnetToken(_verb, next);
            default:
                return TakeSubnegotiation(next);
        }
    }

    private TelnetToken? TakeCommand(TelnetCommand command)
    {
        switch (command)
        {
            case >= TelnetCommand.Will and <= TelnetCommand.Dont:
                _state = State.Option;
                _verb = command;
                return null;
            case TelnetCommand.SubnegotiationBegin:
                _state = State.Subnegotiation;
                _subnegotiationBytes = 0;
                return null;
            case TelnetCommand.Iac:
                _state = State.Data;
                return new TelnetToken(TelnetCommand.None, Iac);
            default:
                _state = State.Data;
                return command == TelnetCommand.None ? null : new TelnetToken(command);
        }
    }

    private TelnetToken? TakeSubnegotiation(byte next)
    {
        _subnegotiationBytes++;
        bool followsIac = _state == State.SubnegotiationCommand;
        bool ends = followsIac && next == (byte)TelnetCommand.SubnegotiationEnd;
        if (ends || _subnegotiationBytes > MaxSubnegotiationBytes)
        {
            _state = State.Data;
            return new TelnetToken(TelnetCommand.SubnegotiationEnd);
        }

        if (next == Iac && !followsIac)
        {
            _state = State.SubnegotiationCommand;
            return null;
        }

        _state = State.Subnegotiation;
        return new TelnetToken(TelnetCommand.SubnegotiationBegin, next);
    }
}

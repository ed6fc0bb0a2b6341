namespace Fairdice.Protocol.Framing;

/// <summary>Takes telnet commands (RFC 854) out of a byte stream. It agrees to no option, so negotiation cannot loop.</summary>
internal struct TelnetFilter
{
    public const byte Iac = 255;
    public const byte EraseLineByte = 0x15;

    private const byte Backspace = 8;
    private const byte SubnegotiationEnd = 240;
    private const byte EraseCharacter = 247;
    private const byte EraseLine = 248;
    private const byte SubnegotiationBegin = 250;
    private const byte Will = 251;
    private const byte Do = 253;
    private const byte TimingMark = 6;

    // Real subnegotiations are a window size or a terminal name. One that runs on is given up, so it cannot swallow the session.
    private const int MaxSubnegotiationBytes = 512;

    private State _state;
    private int _subnegotiationBytes;

    private enum State : byte
    {
        Data,
        Command,
        Option,
        DoOption,
        Subnegotiation,
        SubnegotiationCommand,
    }

    /// <summary>After Ctrl-C, telnet shows nothing until it gets this.</summary>
    public static ReadOnlySpan<byte> TimingMarkReply => [Iac, Will, TimingMark];

    public bool OwesTimingMark { get; set; }

    public readonly bool IsIdle => _state == State.Data;

    /// <summary>Gives the data byte that <paramref name="next"/> stands for, if any.</summary>
    public byte? Feed(byte next)
    {
        var was = _state;
        _state = was switch
        {
            State.Data when next == Iac => State.Command,
            State.Command when next == Do => State.DoOption,
            State.Command when next is >= Will and < Iac => State.Option,
            State.Command when next == SubnegotiationBegin => State.Subnegotiation,
            State.Subnegotiation or State.SubnegotiationCommand when ++_subnegotiationBytes > MaxSubnegotiationBytes =>
                State.Data,
            State.Subnegotiation => next == Iac ? State.SubnegotiationCommand : State.Subnegotiation,
            State.SubnegotiationCommand when next != SubnegotiationEnd => State.Subnegotiation,
            _ => State.Data,
        };
        if (_state == State.Data)
        {
            _subnegotiationBytes = 0;
        }

        OwesTimingMark |= was == State.DoOption && next == TimingMark;
        return (was, next) switch
        {
            (State.Data, not Iac) or (State.Command, Iac) => next,
            (State.Command, EraseCharacter) => Backspace,
            (State.Command, EraseLine) => EraseLineByte,
            _ => null,
        };
    }
}

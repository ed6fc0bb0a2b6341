namespace Fairdice.Protocol.Framing;

/// <summary>The bytes that a terminal's editing keys send.</summary>
internal static class ControlKeys
{
    public const byte Home = 0x01;
    public const byte Interrupt = 0x03;
    public const byte EndOfInput = 0x04;
    public const byte End = 0x05;
    public const byte Backspace = 0x08;
    public const byte EraseRest = 0x0B;
    public const byte EraseLine = 0x15;
    public const byte EraseWord = 0x17;
    public const byte Escape = 0x1B;
    public const byte Delete = 0x7F;
}

using System.Text;

namespace Fairdice.Protocol.Rooms;

/// <summary>What a room's name, a member's own id and a message may be.</summary>
internal static class RoomSyntax
{
    public const int MaxMessageBytes = 61_440;
    public const int MaxNameBytes = 256;
    public const int MaxIdBytes = 128;

    public static Refusal? CheckName(string name) => Check(name, MaxNameBytes, "a room's name");

    public static Refusal? CheckId(string id) => Check(id, MaxIdBytes, "an id");

    private static Refusal? Check(string text, int mostBytes, string what) =>
        text.Length > 0 && Encoding.UTF8.GetByteCount(text) <= mostBytes && !text.Any(WireText.IsUnsafe)
            ? null
            : Refusal.Syntax($"{what} is 1 to {mostBytes} bytes, with no control characters");
}

using System.Text;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tables;

/// <summary>Reads what a caller or a bot wants sent. Cleaning it first means that no text can become a second line.</summary>
internal static class MoveText
{
    public static TableCommand Parse(string text)
    {
        string line = WireText.Clean(text).Trim(' ', '\uFEFF');
        var parsed =
            Encoding.UTF8.GetByteCount(line) > TableLimits.MoveBytes
                ? new Refusal(ErrorCodes.TooLong, $"a move may hold at most {TableLimits.MoveBytes} bytes")
                : TableCommandParser.Parse(line);
        return parsed.Value is Move or TableCommand.Say or TableCommand.Closing or TableCommand.Start
            ? parsed.Value
            : throw new RefusedException(
                parsed.Refusal
                    ?? Refusal.NotAllowed(
                        "the library sends that message itself; give it a move, `say`, `start` or `closing`"
                    )
            );
    }
}

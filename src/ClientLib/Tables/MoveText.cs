using System.Text;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tables;

/// <summary>
/// Reads what a caller or a bot wants sent. It is cleaned first, so no text can become a second line.
/// </summary>
internal static class MoveText
{
    private static readonly Refusal NotAMove = Refusal.NotAllowed(
        "the library sends that message itself; give it a move, `say`, `start` or `closing`"
    );

    public static TableCommand Parse(string text)
    {
        string line = WireText.Clean(text).Trim(' ', '\uFEFF');
        if (Encoding.UTF8.GetByteCount(line) > TableLimits.MoveBytes)
        {
            throw new RefusedException(
                new Refusal(ErrorCodes.TooLong, $"a move may hold at most {TableLimits.MoveBytes} bytes")
            );
        }

        var parsed = TableCommandParser.Parse(line);
        return parsed.Value is Move or TableCommand.Say or TableCommand.Closing or TableCommand.Start
            ? parsed.Value
            : throw new RefusedException(parsed.Refusal ?? NotAMove);
    }
}

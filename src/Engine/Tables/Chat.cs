using System.Text;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>What the host and the seated players say to each other.</summary>
internal sealed class Chat(History history)
{
    private int _lines;

    /// <summary><paramref name="member"/> is null for the host.</summary>
    public Refusal? Say(Member? member, string text)
    {
        if (member is { Seat: 0 })
        {
            return Refusal.NotAllowed("only the host and players with a seat may `say`");
        }

        if (Encoding.UTF8.GetByteCount(text) > TableLimits.ChatBytes)
        {
            return new Refusal(ErrorCodes.TooLong, $"`say` takes at most {TableLimits.ChatBytes} bytes");
        }

        if (_lines == TableLimits.ChatLines)
        {
            return Refusal.Limit($"a table takes {TableLimits.ChatLines} lines of chat");
        }

        _lines++;
        var audience = member is null ? Audience.Everyone : Audience.Public;
        history.Tell(audience, new TableEvent.Said(member?.Seat ?? 0, text));
        return null;
    }
}

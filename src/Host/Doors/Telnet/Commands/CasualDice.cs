using Fairdice.Engine.Notation;
using Fairdice.Engine.Tray;
using Fairdice.Host.Doors.Telnet.Visiting;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>
/// Dice that are typed at no table get an unlisted tray, which lasts until the visitor does something else.
/// </summary>
internal static class CasualDice
{
    private static readonly Terms Options = Terms.Parse("listed=no");

    public static async Task<Refusal?> RollAsync(Visitor visitor, NameCommands names, string typed)
    {
        var roll = DiceRoll.Parse(typed);
        if ((roll.Refusal ?? await names.EnsureNameAsync()) is { } refusal)
        {
            return refusal;
        }

        var tray = await visitor.Services.Tables.CreateAsync(visitor.Caller, TrayTerms.Rules, Options);
        if (!tray.Ok)
        {
            return tray.Refusal;
        }

        return await visitor.JoinAsync(tray.Value, isCasual: true)
            ?? await visitor.AskAsync(tray.Value, new Move("roll", roll.Value!.Canonical));
    }

    public static async Task PutAwayAsync(Visitor visitor)
    {
        if (visitor.Table is { IsCasual: true } casual)
        {
            visitor.Turn(null);
            await visitor.AskAsync(casual.Game, new Move("close"));
        }
    }
}

using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.ClientLib.Checking.Games;

/// <summary>A plug-in's table shows every move as it is made, so one shadow serves all such games.</summary>
internal sealed class PluginShadow(TableObserver table, Ruleset ruleset) : Shadow(table, ruleset)
{
    protected override (int Seat, string Move)? MoveShownBy(TableEvent line)
    {
        if (line is TableEvent.Accepted own)
        {
            return (Table.Seat, own.Message);
        }

        return PlainLine.Read(line) is PlainLine.Did did ? (did.Seat, did.Move) : null;
    }
}

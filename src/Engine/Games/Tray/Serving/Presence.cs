using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>Who is here and who is away. Each method says whether that changed.</summary>
internal sealed class Presence(TrayState state, ITrayTable table)
{
    public bool MarkHere(string name) => Mark(name, isHere: true);

    public bool MarkAway(string name) => Mark(name, isHere: false);

    private bool Mark(string name, bool isHere)
    {
        if (state.Find(name) is not { } member || member.IsHere == isHere)
        {
            return false;
        }

        member.AwaySince = isHere ? null : table.Now;
        table.Tell(new TrayLine.Presence(member.Name, isHere).ToEvent());
        return true;
    }
}

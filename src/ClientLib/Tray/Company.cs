using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.ClientLib.Tray;

/// <summary>Who is at a tray, for showing. Its properties may be read from any thread.</summary>
internal sealed class Company
{
    private volatile TrayLine.Member[] _members = [];

    public IReadOnlyList<TrayLine.Member> Members => _members;

    public string Maker { get; private set; } = "";

    public void See(TrayLine? line)
    {
        switch (line)
        {
            case TrayLine.Head:
                _members = [];
                break;
            case TrayLine.Member member:
                _members = [.. _members, member];
                break;
            case TrayLine.Maker maker:
                Maker = maker.Name;
                break;
            case TrayLine.Presence presence:
                _members = Array.ConvertAll(_members, member =>
                    member.Name == presence.Name ? member with { IsHere = presence.IsHere } : member
                );
                break;
            case TrayLine.Call call:
                See(call.Name, Act.Read(call.Text));
                break;
        }
    }

    private void See(string name, Act act)
    {
        switch (act)
        {
            case Act.Join join:
                _members = [.. Without(name), new TrayLine.Member(name, join.Mode, IsHere: true)];
                break;
            case Act.Leave:
                _members = Without(name);
                break;
            case Act.Remove remove:
                _members = Without(remove.Name);
                break;
            case Act.Handover handover:
                Maker = handover.Name;
                break;
        }
    }

    private TrayLine.Member[] Without(string name) => Array.FindAll(_members, member => !Names.Same(member.Name, name));
}

using Fairdice.Engine.Tray;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>Who belongs to a tray, as its lines and its entries tell.</summary>
internal sealed class TrayMembers(string me)
{
    private readonly OrderedDictionary<string, TrayLine.Member> _members = new(Names.Comparer);
    private string? _maker;

    public bool IsLocked { get; private set; }

    public IEnumerable<string> Others => _members.Keys.Where(name => !IsMe(name)).Select(NameOf);

    public bool IsMe(string name) => Names.Same(name, me);

    public string NameOf(string name) =>
        name switch
        {
            Names.Server => "the server",
            _ when IsMe(name) => "you",
            _ => Nicknames.Show(name),
        };

    /// <summary>A program that rolls over HTTP comes and goes with each roll, which is no news.</summary>
    public bool IsNewsworthy(string name) => !IsMe(name) && _members.GetValueOrDefault(name)?.Mode != JoinMode.Trusting;

    public void See(TrayLine line)
    {
        switch (line)
        {
            case TrayLine.Head:
                _members.Clear();
                break;
            case TrayLine.Member member:
                _members[member.Name] = member;
                break;
            case TrayLine.Maker maker:
                _maker = maker.Name;
                break;
            case TrayLine.Locked locked:
                IsLocked = locked.IsLocked;
                break;
            case TrayLine.Presence presence when _members.TryGetValue(presence.Name, out var known):
                _members[presence.Name] = known with { IsHere = presence.IsHere };
                break;
        }
    }

    public void See(string name, Act act)
    {
        switch (act)
        {
            case Act.Join join:
                _members[name] = new TrayLine.Member(name, join.Mode, IsHere: true);
                break;
            case Act.Leave:
                _members.Remove(name);
                break;
            case Act.Remove remove:
                _members.Remove(remove.Name);
                break;
            case Act.Handover handover:
                _maker = handover.Name;
                break;
            case Act.Lock change:
                IsLocked = change.IsLocked;
                break;
        }
    }

    public IEnumerable<Passage> Who() =>
        _members.Values.Select(member => new Paragraph([new Run(NameOf(member.Name), Ink.Strong), Describe(member)])
        {
            Lead = "  ",
            Hang = "    ",
        });

    private string Describe(TrayLine.Member member)
    {
        string maker = Names.Same(member.Name, _maker) ? ", the maker" : "";
        string checks = member.Mode == JoinMode.Checking ? ", adds a secret to each roll" : "";
        return $": {(member.IsHere ? "here" : "away")}{maker}{checks}";
    }
}

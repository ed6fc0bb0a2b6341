using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>
/// Gives teams out in turn. It passes over fuller teams, so that coming and going cannot put a lobby's only two players
/// together.
/// </summary>
internal sealed class TeamOrder
{
    private int _next;

    public int Take(IReadOnlyCollection<int> inUse)
    {
        int team = Enumerable
            .Range(_next, Teams.Count)
            .Select(turn => turn % Teams.Count)
            .MinBy(candidate => inUse.Count(used => used == candidate));
        _next = team + 1;
        return team;
    }
}

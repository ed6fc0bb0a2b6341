using System.Net;
using Fairdice.Protocol;

namespace Fairdice.Host.Operations.Access;

/// <summary>What the operator has ordered of this server: who stays out, and whether it is being emptied.</summary>
internal sealed class HouseRules
{
    private volatile HashSet<string> _bannedNames = [];
    private volatile Suspect[] _bannedAddresses = [];

    /// <summary>Set by <c>drain</c>: games go on, and no new one begins.</summary>
    public bool OpensNoTables { get; set; }

    /// <summary>Set by <c>drain --node</c>: clients must use the cluster's other nodes.</summary>
    public bool TakesNoConnections { get; set; }

    public void SetBans(IReadOnlyCollection<Suspect> bans)
    {
        _bannedNames = bans.Select(ban => ban.Name).OfType<string>().ToHashSet(Names.Comparer);
        _bannedAddresses = [.. bans.Where(ban => ban.Addresses is not null)];
    }

    public Refusal? CheckName(string? name) =>
        name is not null && _bannedNames.Contains(name)
            ? Refusal.NotAllowed($"the operator has banned {name} from this server")
            : null;

    public Refusal? CheckConnection(IPAddress? address)
    {
        if (Array.Exists(_bannedAddresses, ban => ban.Covers(null, address)))
        {
            return Refusal.NotAllowed("the operator has banned your address from this server");
        }

        return TakesNoConnections ? new Refusal(ErrorCodes.Unavailable, "this node is draining; use another") : null;
    }

    public Refusal? CheckNewTable() =>
        OpensNoTables ? Refusal.Limit("the server is about to be upgraded, and opens no new table until then") : null;
}

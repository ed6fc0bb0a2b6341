using System.Net;
using System.Net.Sockets;
using Fairdice.Protocol;

namespace Fairdice.Host.Operations.Access;

/// <summary>Whom a kick or a ban is for: a name, or a range of addresses.</summary>
internal sealed record Suspect
{
    private const string NamePrefix = "name:";

    private Suspect() { }

    public string? Name { get; private init; }

    public IPNetwork? Addresses { get; private init; }

    /// <summary>A name may look like an address, so <c>name:</c> before it settles which is meant.</summary>
    public static Result<Suspect> Parse(string typed)
    {
        string text = typed.Trim();
        bool isMarkedAsName = text.StartsWith(NamePrefix, StringComparison.OrdinalIgnoreCase);
        if (!isMarkedAsName && ReadAddresses(text) is { } addresses)
        {
            return new Suspect { Addresses = addresses };
        }

        string name = isMarkedAsName ? text[NamePrefix.Length..] : text;
        bool isMistypedAddress =
            !isMarkedAsName && name.Count('.') >= 2 && name.All(letter => letter is '.' or ':' or (>= '0' and <= '9'));
        if (isMistypedAddress || !Names.IsValid(name))
        {
            return Refusal.Syntax(
                $"'{WireText.Excerpt(text, 64)}' is not a name, an address such as 192.0.2.7, or a range such as 192.0.2.0/24"
            );
        }

        return new Suspect { Name = name };
    }

    public bool Covers(string? name, IPAddress? address) =>
        Addresses is { } addresses ? address is not null && addresses.Contains(Plain(address)) : Names.Same(Name, name);

    public bool IsSameAs(Suspect other) => Addresses.Equals(other.Addresses) && Names.Same(Name, other.Name);

    /// <summary>In a form that <see cref="Parse"/> reads back.</summary>
    public override string ToString()
    {
        if (Addresses is { } addresses)
        {
            bool isOne = addresses is { BaseAddress.AddressFamily: AddressFamily.InterNetwork, PrefixLength: 32 };
            return isOne ? $"{addresses.BaseAddress}" : $"{addresses}";
        }

        return Parse(Name!).Value?.Name == Name ? Name! : NamePrefix + Name;
    }

    public static IPAddress Plain(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    /// <summary>The addresses that count as this one. One IPv6 customer has a whole /64.</summary>
    public static IPNetwork RangeOf(IPAddress address)
    {
        var plain = Plain(address);
        return plain.AddressFamily == AddressFamily.InterNetwork
            ? new IPNetwork(plain, 32)
            : new IPNetwork(new IPAddress([.. plain.GetAddressBytes()[..8], .. new byte[8]]), 64);
    }

    private static IPNetwork? ReadAddresses(string text)
    {
        string[] parts = text.Split('/', 2);
        if (!IPAddress.TryParse(parts[0], out var address))
        {
            return null;
        }

        // .NET also reads `7`, `10.1` and `010.0.0.1` as addresses, and not as the ones that a person would mean.
        bool isVersion4 = address.AddressFamily == AddressFamily.InterNetwork;
        if (isVersion4 && address.ToString() != parts[0])
        {
            return null;
        }

        if (parts.Length == 1)
        {
            return RangeOf(address);
        }

        return IPNetwork.TryParse(text, out var range) ? range : null;
    }
}

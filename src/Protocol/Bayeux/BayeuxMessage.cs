namespace Fairdice.Protocol.Bayeux;

/// <summary>One message from a client. A field that is missing, or is of the wrong type, is null.</summary>
internal sealed class BayeuxMessage
{
    public string? Channel { get; set; }

    public string? ClientId { get; set; }

    /// <summary>As JSON, so that it goes back exactly as it came.</summary>
    public string? Id { get; set; }

    public string? Version { get; set; }

    public List<string>? SupportedConnectionTypes { get; set; }

    public string? ConnectionType { get; set; }

    public List<string>? Subscriptions { get; set; }

    /// <summary>The <c>subscription</c> field as JSON: one channel, or a list of them.</summary>
    public string? SubscriptionJson { get; set; }

    /// <summary>From <c>advice.timeout</c>.</summary>
    public double? TimeoutMilliseconds { get; set; }

    /// <summary>From <c>ext.password</c>.</summary>
    public string? Password { get; set; }

    /// <summary>From <c>ext.rejoin</c>: a session's key, from a player who comes back to a story.</summary>
    public string? RejoinKey { get; set; }

    /// <summary>Valid JSON, as it came.</summary>
    public byte[]? Data { get; set; }
}

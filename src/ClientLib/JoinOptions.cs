using Fairdice.Engine;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.ClientLib;

/// <summary>How to take a seat.</summary>
public sealed record JoinOptions
{
    /// <summary>Makes this seat's moves.</summary>
    public Bot? Bot { get; init; }

    /// <summary>Sees the terms before the player commits. If it says no, the player leaves.</summary>
    public Func<Terms, bool>? AcceptTerms { get; init; }

    internal string? FindObjection(TableObserver table, ClientOptions client) =>
        client.InsecureSeed is not null && table.Terms["insecure"] is null
            ? "A client with an insecure seed plays only on a server with an insecure seed."
        : Bot?.CanPlay(table.View) == false ? $"{Bot.GetType().Name} does not play {table.Terms["rules"]}."
        : AcceptTerms?.Invoke(table.Terms) == false ? $"The terms of {table.Game} are not acceptable: {table.Terms}."
        : null;
}

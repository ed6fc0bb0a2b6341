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

    /// <summary>Sees each event as it passes, in place of a bot.</summary>
    internal Action<TableEvent>? Listener { get; init; }

    /// <summary>Whether a seat that resumes after a restart gives its events from the first again.</summary>
    internal bool Retells { get; init; }

    /// <summary>While this says no, the player neither commits nor leaves.</summary>
    internal Func<bool> MayCommit { get; init; } = () => true;

    internal string? FindObjection(TableObserver table, ClientOptions client)
    {
        if (client.InsecureSeed is not null && table.Terms["insecure"] is null)
        {
            return "A client with an insecure seed plays only on a server with an insecure seed.";
        }

        if (Bot?.CanPlay(table.View) == false)
        {
            return $"{Bot.GetType().Name} does not play {table.Terms["rules"]}.";
        }

        return AcceptTerms?.Invoke(table.Terms) == false
            ? $"The terms of {table.Game} are not acceptable: {table.Terms}."
            : null;
    }
}

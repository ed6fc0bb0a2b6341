using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>A game under one set of checked terms.</summary>
/// <param name="Terms">The game's own terms, complete and in their fixed order.</param>
/// <param name="MinPlayers">The fewest players that can start.</param>
/// <param name="MaxPlayers">The most players. The table starts by itself when it has them.</param>
/// <param name="CreateRules">Sets the game up, or refuses seat options that its lobby could not have given.</param>
internal sealed record GameDefinition(
    Terms Terms,
    int MinPlayers,
    int MaxPlayers,
    Func<MatchSetup, Result<IRules>> CreateRules
)
{
    /// <summary>The size of a table from <c>new</c> that names none.</summary>
    public int UsualPlayers { get; init; } = Math.Clamp(2, MinPlayers, MaxPlayers);

    /// <summary>The size of a table from <c>play</c> that names none, house bots included.</summary>
    public int PlayPlayers { get; init; } = Math.Clamp(2, MinPlayers, MaxPlayers);

    /// <summary>About how many bytes it holds of the documents that its terms refer to, once they are parsed.</summary>
    public long Weight { get; init; }

    /// <summary>Whether each seat holds a blind deck, which takes a client that joins with <c>check</c>.</summary>
    public bool IsBlind { get; init; }

    public Func<Lobby> CreateLobby { get; init; } = () => new Lobby();
}

/// <summary>What is fixed when a table starts.</summary>
/// <param name="Game">The table's name.</param>
/// <param name="Seed">Its SHAREDTEXT.</param>
/// <param name="SeatOptions">What each player chose in the lobby, from seat 1.</param>
internal sealed record MatchSetup(string Game, string Seed, IReadOnlyList<Terms> SeatOptions)
{
    public int Players => SeatOptions.Count;
}

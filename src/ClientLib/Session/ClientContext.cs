using Fairdice.Engine.Games;

namespace Fairdice.ClientLib.Session;

/// <summary>What a client's channels share.</summary>
internal sealed record ClientContext(ClientOptions Options, ClientState State, Router Router)
{
    public MadeTables Made { get; } = new();

    public KnownGames Games { get; } = Options.LoadedGames ?? KnownGames.With(Options.Games);
}

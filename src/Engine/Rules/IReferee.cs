using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>What a game may ask of its table.</summary>
public interface IReferee
{
    /// <summary>True from <see cref="Draw"/> until <see cref="IRules.TakeDraw"/>.</summary>
    internal bool IsDrawOwed { get; }

    /// <summary>How many more draws the table's limit allows.</summary>
    internal int DrawsLeft { get; }

    /// <summary>Sends a line to every player and spectator.</summary>
    void Tell(TableEvent.GameLine line);

    /// <summary>Sends a line to one seat alone.</summary>
    void Tell(int seat, TableEvent.GameLine line);

    /// <summary>Tells the mover that the move is taken, where no other line shows it yet.</summary>
    internal void Accept();

    /// <summary>
    /// Asks for chance, one draw at a time. A sealed draw keeps the server's secret until <see cref="Unseal"/> or the
    /// table's end.
    /// </summary>
    void Draw(string purpose, bool isSealed = false);

    /// <summary>Opens every sealed draw so far.</summary>
    void Unseal();

    /// <summary>Ends the table as failed, for a game that cannot go on.</summary>
    void Fail(string reason);
}

namespace Fairdice.Engine.Rules;

/// <summary>Rules whose players sign their moves, so that the moves alone can prove a fraud.</summary>
internal interface IAccusing
{
    /// <summary>Who is proved to have cheated, and how, to follow the name. The game has then failed.</summary>
    (int Seat, string Charge)? Cheat { get; }

    /// <summary>What an awaited seat has yet to do, to follow "did not".</summary>
    string DebtOf(int seat);
}

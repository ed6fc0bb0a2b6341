namespace Fairdice.ClientLib.Binary;

/// <summary>
/// A binary connection ended unannounced, or in the middle of a game. A ticket may get the seat back.
/// </summary>
public sealed class ConnectionLostException : FairdiceException
{
    internal ConnectionLostException(Exception? cause)
        : base("The connection to the binary door was lost.", cause) { }
}

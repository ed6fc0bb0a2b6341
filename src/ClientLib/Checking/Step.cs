namespace Fairdice.ClientLib.Checking;

/// <summary>How far a table has come, as one seat has been told.</summary>
internal enum Step
{
    Asking,
    Admitted,
    HasModulo,
    HasTerms,
    Lobby,

    /// <summary>A dice table has started, and waits for every secret.</summary>
    Rolling,

    /// <summary>Its outcome has come, and the secrets behind it follow.</summary>
    Opening,

    /// <summary>A rules table has started, and names its players.</summary>
    Naming,
    Playing,

    /// <summary>A draw has begun, and waits for every share.</summary>
    Drawing,

    /// <summary>Its shares are being shown.</summary>
    Sharing,
    Decided,
    Finished,
    Filed,
    Closed,
}

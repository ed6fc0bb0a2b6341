using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Take5;

/// <summary>JSON has no <c>finish</c> or <c>bye</c>, so these errors say why a connection ends.</summary>
internal static class DoorErrors
{
    public const string TableFailed = "table-failed";

    public static Refusal Of(CloseReason reason) =>
        reason switch
        {
            CloseReason.Replaced => new Refusal("replaced", "a newer connection has rejoined with this key"),
            CloseReason.Stopping => new Refusal("stopping", "the server is stopping"),
            CloseReason.Kicked => new Refusal("kicked", "the operator has closed this connection"),
            _ => new Refusal(ErrorCodes.Unavailable, "the server hit an internal error"),
        };
}

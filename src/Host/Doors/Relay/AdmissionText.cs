using Fairdice.Host.Live.Relay;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Relay;

internal static class AdmissionText
{
    /// <summary>Null unless there was no space.</summary>
    public static Refusal? AsRefusal(this Admission admission) =>
        admission switch
        {
            Admission.RoomIsFull => Refusal.Limit($"the room is full: it holds {Room.MaxIds} ids"),
            Admission.TooManyConnections => Refusal.Limit(
                $"your id has its {Room.MaxConnectionsPerId} connections in this room"
            ),
            Admission.TooManyRooms => Refusal.Limit("the server has as many rooms as it takes; try again later"),
            _ => null,
        };
}

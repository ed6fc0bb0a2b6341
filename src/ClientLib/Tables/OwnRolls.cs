using System.Runtime.CompilerServices;
using Fairdice.Engine.Rolls;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>Matches a seat's rolls to the calls that asked for them. A table rolls them in the order taken.</summary>
internal sealed class OwnRolls
{
    private readonly ConditionalWeakTable<TableCommand, TaskCompletionSource<Roll>> _asked = [];
    private readonly Queue<TaskCompletionSource<Roll>?> _taken = new();

    public bool AreOwed => _taken.Count > 0;

    public Task<Roll> Expect(TableCommand roll) =>
        _asked.GetValue(roll, _ => new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Taken(TableCommand move)
    {
        if (move is Move { Verb: "roll" })
        {
            _taken.Enqueue(_asked.TryGetValue(move, out var caller) ? caller : null);
        }
    }

    public void Arrived(Roll roll, int ownSeat)
    {
        if (roll.Seat == ownSeat && _taken.TryDequeue(out var caller))
        {
            caller?.SetResult(roll);
        }
    }
}

using Fairdice.Engine.Rules;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Arena;

/// <summary>Hosts and watches one table, and notes the players who fail it.</summary>
internal sealed class Umpire(Absence absence) : IClient
{
    public const string LeftTheGame = "left the game";

    private readonly Lock _lock = new();
    private readonly TaskCompletionSource _decided = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<int, string> _faults = [];
    private readonly HashSet<int> _left = [];
    private int _players;
    private bool _isFinished;

    /// <summary>Completes when the table has closed, or a player has forfeited.</summary>
    public Task Decided => _decided.Task;

    public bool HasStarted => Volatile.Read(ref _players) > 0;

    public Refusal? Refusal { get; private set; }

    /// <summary>What each seat that has forfeited did.</summary>
    public Dictionary<int, string> Faults
    {
        get
        {
            lock (_lock)
            {
                return new(_faults);
            }
        }
    }

    /// <summary>
    /// A player has gone for good. That is no fault once the game is over, or once the player has ended it.
    /// </summary>
    public void NoteGone(int seat, string how)
    {
        lock (_lock)
        {
            // The door may have seen a crashed program's socket close first, and the exit says more.
            bool explainsFault = _left.Contains(seat) && _faults.ContainsKey(seat);
            bool stopsGame = !_left.Contains(seat) && !_isFinished && _faults.Count == 0;
            if (explainsFault || stopsGame)
            {
                _faults[seat] = how;
                _decided.TrySetResult();
            }
        }
    }

    public void Receive(TableOutput output)
    {
        lock (_lock)
        {
            foreach (var line in output is TableOutput.Line one ? [one.Event] : ((TableOutput.Backlog)output).Events)
            {
                See(line);
            }
        }
    }

    public void Flush()
    {
        lock (_lock)
        {
            if (_faults.Count > 0 || _isFinished)
            {
                _decided.TrySetResult();
            }
        }
    }

    public void Close(CloseReason reason) => _decided.TrySetResult();

    private void See(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.Refused refused:
                Refusal ??= refused.Refusal;
                break;
            case TableEvent.Size size:
                Volatile.Write(ref _players, size.Players);
                break;
            case TableEvent.StandIn standIn:
                Blame(standIn.Seat, "missed a deadline");
                break;
            case TableEvent.Left left:
                _left.Add(left.Seat);
                Blame(left.Seat, absence == Absence.EndsGame ? null : LeftTheGame);
                break;
            case TableEvent.Finish finish:
                _isFinished = true;
                BlameThoseNamed(finish.Reason);
                break;
        }
    }

    // A table that fails names each player who stopped it as `NAME (seat N)`, and no name can hold a space.
    private void BlameThoseNamed(string? reason)
    {
        bool IsNamed(int seat) => reason?.Contains($" (seat {seat})", StringComparison.Ordinal) == true;

        foreach (int seat in Enumerable.Range(1, _players).Where(IsNamed))
        {
            Blame(seat, $"failed the table: {reason}");
        }
    }

    // Once the game is decided the arena stops every program, and what they do then is not their fault.
    private void Blame(int seat, string? fault)
    {
        if (fault is not null && !Decided.IsCompleted)
        {
            _faults.TryAdd(seat, fault);
        }
    }
}

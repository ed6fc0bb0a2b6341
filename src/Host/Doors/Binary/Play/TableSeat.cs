using System.Net;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Play;

internal enum Seating
{
    Seated,

    /// <summary>The table started or closed first. Another may do.</summary>
    Missed,
    Declined,
}

/// <summary>A binary client as the tables know it. It sends commands in order, and hears only answers: the game comes through the room.</summary>
internal sealed class TableSeat : IClient
{
    private readonly Lock _lock = new();
    private readonly DoorServices _services;
    private readonly Action<Refusal> _refused;
    private readonly Action _close;
    private Task _submitted = Task.CompletedTask;
    private TaskCompletionSource<Seating>? _seating;
    private TableCommand[] _onceAdmitted = [];
    private string? _game;
    private int? _recalledSid;
    private bool _hasLeft;

    public TableSeat(DoorServices services, IPAddress? address, Action<Refusal> refused, Action close)
    {
        (_services, _refused, _close) = (services, refused, close);
        Caller = new Caller(this, address);
    }

    public Caller Caller { get; }

    /// <summary>Completes when every command so far has its place in line.</summary>
    public Task Submitted => Volatile.Read(ref _submitted);

    /// <summary>Asks for a trusting seat. The lobby moves go ahead of the digest, because the seat may start the game.</summary>
    public Task<Seating> JoinAsync(string game, bool admitsAll, IEnumerable<Move> lobbyMoves)
    {
        TableCommand[] rest = [.. lobbyMoves, new TableCommand.Commit(Digest: null)];
        lock (_lock)
        {
            (_game, _onceAdmitted) = (game, admitsAll ? [] : rest);
            _seating = new(TaskCreationOptions.RunContinuationsAsynchronously);
            Submit([new TableCommand.JoinRequest(), .. admitsAll ? rest : []]);
            return _hasLeft ? Task.FromResult(Seating.Declined) : _seating.Task;
        }
    }

    /// <summary>Completes when nobody who asks later can be seated first, unless a host decides so.</summary>
    public async Task InLineAsync()
    {
        await Submitted;
        if (_onceAdmitted.Length > 0)
        {
            // A hosted table may admit everyone, and then its answer comes at once and sets off the digest.
            await _services.Tables.SettleAsync();
            await Submitted;
        }
    }

    /// <summary>Returns to a table, whose replay holds the SID that this session first had.</summary>
    public async Task<int?> RecallSidAsync(string game)
    {
        lock (_lock)
        {
            _game = game;
        }

        await _services.Tables.RejoinAsync(Caller);
        await _services.Tables.SettleAsync();
        lock (_lock)
        {
            return _recalledSid;
        }
    }

    /// <summary>Never blocks and never enters a table, so the caller may hold a lock.</summary>
    public void Submit(params TableCommand[] commands)
    {
        lock (_lock)
        {
            if (_game is { } game && !_hasLeft)
            {
                _submitted = SubmitAfterAsync(_submitted, game, commands);
            }
        }
    }

    public async Task LeaveAsync(bool keepsSeat)
    {
        lock (_lock)
        {
            Submit(keepsSeat ? [] : [new TableCommand.Closing()]);
            _hasLeft = true;
            _seating?.TrySetResult(Seating.Declined);
        }

        await Submitted;
        await _services.Sessions.LeaveAsync(Caller);
    }

    public void Receive(TableOutput output)
    {
        Refusal? refusal = null;
        lock (_lock)
        {
            switch (Names.Same(output.Game, _game) ? output : null)
            {
                case TableOutput.Backlog { Kind: BacklogKind.Replay } replay:
                    _recalledSid = replay
                        .Events.Select(ToppleLine.Read)
                        .OfType<ToppleLine.Pairing>()
                        .FirstOrDefault()
                        ?.Sid;
                    break;
                case TableOutput.Line line when _seating is { Task.IsCompleted: false }:
                    FollowSeating(line.Event, _seating);
                    break;
                case TableOutput.Line { Event: TableEvent.Refused refused }:
                    refusal = refused.Refusal;
                    break;
            }
        }

        if (refusal is not null)
        {
            _refused(refusal);
        }
    }

    public void Flush() { }

    public void Close(CloseReason reason) => _close();

    private void FollowSeating(TableEvent line, TaskCompletionSource<Seating> seating)
    {
        switch (line)
        {
            case TableEvent.JoinAnswered { Admitted: true }:
                Submit(_onceAdmitted);
                break;
            case TableEvent.JoinAnswered:
                seating.SetResult(Seating.Declined);
                break;
            case TableEvent.Id:
                seating.SetResult(Seating.Seated);
                break;
            case TableEvent.Refused or TableEvent.Closing:
                // Only some of the commands may have been refused.
                Submit(new TableCommand.Closing());
                seating.SetResult(Seating.Missed);
                break;
        }
    }

    private async Task SubmitAfterAsync(Task earlier, string game, TableCommand[] commands)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            foreach (var command in commands)
            {
                await _services.Tables.SubmitAsync(Caller, game, command);
            }
        }
        catch (Exception bug)
        {
            _services.Log.ConnectionFaulted(bug);
            _close();
        }
    }
}

using System.Net;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Seating;

/// <summary>
/// A player who is at one table at a time, as the tables know it. It stands between them and the player's door, which
/// hears nothing from a table until that has given a seat, and then hears it all.
/// </summary>
internal sealed class TableSeat : IClient
{
    private static readonly Refusal Left = Refusal.NotAllowed("the player has left");

    private readonly Lock _lock = new();
    private readonly SeatingServices _services;
    private readonly IClient _door;
    private readonly List<TableOutput> _held = [];
    private Task _submitted = Task.CompletedTask;
    private SeatRequest? _request;
    private string? _game;
    private bool _isSeated;
    private volatile bool _hasLeft;

    public TableSeat(SeatingServices services, IClient door, IPAddress? address)
    {
        _services = services;
        _door = door;
        Caller = new Caller(this, address);
    }

    public Caller Caller { get; }

    public bool HasLeft => _hasLeft;

    /// <summary>Completes when every command so far has its place in line.</summary>
    public Task Submitted => Volatile.Read(ref _submitted);

    /// <summary>Turns to another table. Like <see cref="Submit"/>, it is safe under a lock.</summary>
    public SeatRequest Ask(SeatRequest request)
    {
        lock (_lock)
        {
            if (_hasLeft)
            {
                request.Settle(Left);
                return request;
            }

            _request = request;
            _game = request.Game;
            _isSeated = false;
            _held.Clear();
            Submit(request.FirstStep);
            return request;
        }
    }

    /// <summary>Completes when nobody who asks later can be seated first, unless a host decides so.</summary>
    public async Task InLineAsync()
    {
        await Submitted;
        if (_request is { AdmitsAll: false })
        {
            // A hosted table may admit everyone, and then its answer comes at once and sets off the digest.
            await _services.Tables.SettleAsync();
            await Submitted;
        }
    }

    /// <summary>Takes the request back, if its host has yet to answer.</summary>
    public bool TryWithdraw()
    {
        lock (_lock)
        {
            if (_request is not { AwaitsHost: true } request)
            {
                return false;
            }

            Submit(request.Withdraw(Refusal.NotAllowed($"the host of {request.Game} did not answer")));
            return true;
        }
    }

    /// <summary>Names the table at which a session that rejoins has its seat already.</summary>
    public void ReturnTo(string game)
    {
        lock (_lock)
        {
            _game = game;
        }
    }

    /// <summary>Never blocks and never enters a table, so the caller may hold a lock.</summary>
    public void Submit(params TableCommand[] commands)
    {
        lock (_lock)
        {
            if (_game is { } game && !_hasLeft && commands.Length > 0)
            {
                _submitted = SubmitAfterAsync(_submitted, game, commands);
            }
        }
    }

    public async Task LeaveAsync(bool keepsSeat)
    {
        lock (_lock)
        {
            if (!keepsSeat)
            {
                Submit(new TableCommand.Closing());
            }

            _hasLeft = true;
            _request?.Settle(Left);
        }

        await Submitted;
        await _services.Sessions.LeaveAsync(Caller);
    }

    public void Receive(TableOutput output)
    {
        SeatRequest? granted = null;
        TableOutput[] news = [output];
        lock (_lock)
        {
            if (_request is not null && !Names.Same(output.Game, _game))
            {
                return;
            }

            if (_request is { } request && !_isSeated)
            {
                _isSeated = Follow(request, output);
                if (!_isSeated)
                {
                    return;
                }

                granted = request;
                news = [.. _held];
                _held.Clear();
            }
        }

        // A door may take a lock of its own, under which it submits.
        Array.ForEach(news, _door.Receive);
        granted?.Settle(null);
    }

    public void Flush() => _door.Flush();

    public void Close(CloseReason reason) => _door.Close(reason);

    /// <summary>True if the output gives the seat.</summary>
    private bool Follow(SeatRequest request, TableOutput output)
    {
        if (request.Answer.IsCompleted || output is not TableOutput.Line line)
        {
            return false;
        }

        _held.Add(line);
        Submit(request.Follow(line.Event));
        return line.Event is TableEvent.Id;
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
            _request?.Settle(Left);
            _door.Close(CloseReason.Faulted);
        }
    }
}

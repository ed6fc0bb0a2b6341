using Fairdice.Protocol;

namespace Fairdice.ClientLib.Session;

/// <summary>Hands each line to its table, or to the one question that is open.</summary>
internal sealed class Router(Transcript? transcript)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, IChannel> _tables = new(Names.Comparer);

    // Replays of tables that the caller has not asked for yet, as after its own restart.
    private Dictionary<string, List<TableEvent>> _parked = new(Names.Comparer);
    private readonly Queue<Question> _questions = new();
    private readonly TaskCompletionSource<Exception> _failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Wire? _wire;
    private Exception? _failure;

    public Task<Exception> Failure => _failed.Task;

    public void Add(IChannel table)
    {
        lock (_lock)
        {
            if (_failure is not null || !_tables.TryAdd(table.Game, table))
            {
                throw _failure ?? new FairdiceException($"This client is already at {table.Game}.");
            }

            if (_wire is not null)
            {
                table.Connected(_wire, _parked.Remove(table.Game, out var replay) ? replay : null);
            }
        }
    }

    public void Remove(IChannel table)
    {
        lock (_lock)
        {
            _tables.Remove(table.Game);
        }
    }

    /// <summary>Sends lines, again after a rejoin if need be, and gives the answer up to its last line.</summary>
    public Task<List<ServerLine>> AskAsync(
        IReadOnlyList<string> lines,
        Func<ServerLine, bool> isLast,
        CancellationToken cancellation
    )
    {
        var question = new Question(lines, isLast);
        lock (_lock)
        {
            if (_failure is not null)
            {
                throw _failure;
            }

            _questions.Enqueue(question);
            if (_questions.Count == 1)
            {
                PutQuestion();
            }
        }

        return question.Answered.Task.WaitAsync(cancellation);
    }

    public void Connected(Wire wire, Dictionary<string, List<TableEvent>> replays)
    {
        lock (_lock)
        {
            _wire = wire;
            _parked = replays;
            foreach (var table in _tables.Values)
            {
                table.Connected(wire, replays.Remove(table.Game, out var replay) ? replay : null);
            }

            PutQuestion();
        }
    }

    public void Lost()
    {
        lock (_lock)
        {
            _wire = null;
        }
    }

    public void Deliver(ServerLine line)
    {
        lock (_lock)
        {
            if (line is ServerLine.AtTable at && _tables.TryGetValue(at.Game, out var table))
            {
                table.Deliver(at.Event);
            }
            else if (line is ServerLine.AtTable parked && _parked.TryGetValue(parked.Game, out var replay))
            {
                replay.Add(parked.Event);
            }
            else if (line is not ServerLine.AtTable other || other.Game == Question.Game)
            {
                Answer(line);
            }
        }
    }

    public void Fail(Exception failure)
    {
        lock (_lock)
        {
            _failure = failure;
            _failed.TrySetResult(failure);
            _wire = null;
            foreach (var table in _tables.Values)
            {
                table.Fail(failure);
            }

            while (_questions.TryDequeue(out var question))
            {
                question.Answered.SetException(failure);
            }
        }
    }

    private void PutQuestion()
    {
        if (_wire is null || !_questions.TryPeek(out var question))
        {
            return;
        }

        question.Answer.Clear();
        foreach (string line in question.Lines)
        {
            transcript?.Sent(line);
            _wire.Send(line);
        }
    }

    private void Answer(ServerLine line)
    {
        transcript?.Received(line.ToString());
        if (!_questions.TryPeek(out var question))
        {
            return;
        }

        question.Answer.Add(line);
        if (RefusalIn(line) is { } refusal)
        {
            question.Answered.TrySetException(new RefusedException(refusal));
        }
        else if (question.IsLast(line))
        {
            question.Answered.TrySetResult(question.Answer);
        }
        else
        {
            return;
        }

        _questions.Dequeue();
        PutQuestion();
    }

    private static Refusal? RefusalIn(ServerLine line) =>
        line switch
        {
            ServerLine.Error error => error.Refusal,
            ServerLine.AtTable { Event: TableEvent.Refused refused } => refused.Refusal,
            _ => null,
        };

    internal sealed record Question(IReadOnlyList<string> Lines, Func<ServerLine, bool> IsLast)
    {
        /// <summary>The envelope for a question that is about no table. No table can have this name.</summary>
        public const string Game = "request";

        public List<ServerLine> Answer { get; } = [];

        public TaskCompletionSource<List<ServerLine>> Answered { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

using Fairdice.Engine.Games;
using Fairdice.Host.Output;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Text;

/// <summary>
/// The tables that one connection is also told in <c># </c> lines. A narrator runs only inside the outbox, so it sees
/// lines in the order sent. Most connections are programs, which have none and pay for none.
/// </summary>
internal sealed class Narrators
{
    private readonly Lock _lock = new();
    private Dictionary<string, Narrator>? _byGame;
    private HashSet<string>? _expected;

    private Dictionary<string, Narrator> ByGame => _byGame ??= new(Names.Comparer);

    /// <summary>A request for a person's seat is about to be made.</summary>
    public void Expect(string game)
    {
        lock (_lock)
        {
            _expected ??= new(Names.Comparer);
            _expected.Add(game);
        }
    }

    public Narrator? For(TableOutput.Line line)
    {
        if (_byGame is null && _expected is null)
        {
            return null;
        }

        lock (_lock)
        {
            bool answersRequest = line.Event is TableEvent.JoinAnswered or TableEvent.Refused;
            bool wasExpected = answersRequest && _expected?.Remove(line.Game) == true;
            if (line.Event is TableEvent.JoinAnswered)
            {
                Replace(line.Game, wasExpected ? new Narrator(line.Game) : null);
            }

            var narrator = ByGame.GetValueOrDefault(line.Game);
            if (IsLast(line.Event))
            {
                ByGame.Remove(line.Game);
            }

            return narrator;
        }
    }

    public Narrator? For(TableOutput.Backlog backlog)
    {
        lock (_lock)
        {
            if (backlog.Kind is not (BacklogKind.PersonReplay or BacklogKind.Watch))
            {
                return _byGame?.GetValueOrDefault(backlog.Game);
            }

            var narrator = new Narrator(backlog.Game);
            if (!backlog.IsOver)
            {
                ByGame[backlog.Game] = narrator;
            }

            return narrator;
        }
    }

    private static bool IsLast(TableEvent? line) =>
        line is TableEvent.Closing or TableEvent.Closed or TableEvent.JoinAnswered { Admitted: false };

    private void Replace(string game, Narrator? narrator)
    {
        ByGame.Remove(game);
        if (narrator is not null)
        {
            ByGame.Add(game, narrator);
        }
    }
}

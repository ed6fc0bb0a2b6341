namespace Fairdice.Host.Cli.Arena;

/// <summary>Adds games up as they end.</summary>
internal sealed class Tally(ArenaPlan plan)
{
    private readonly Dictionary<Entrant, Record> _records = plan.Entrants.ToDictionary(
        entrant => entrant,
        _ => new Record()
    );
    private string? _terms;
    private string? _firstFailure;
    private int _finished;
    private int _ranked;
    private int _forfeited;
    private int _failed;

    public void Add(GameOutcome game)
    {
        _terms = game.Terms;
        _firstFailure ??= game.Failure;
        _finished += game.IsFinished ? 1 : 0;
        _ranked += game.Standings is null ? 0 : 1;
        _forfeited += game.Forfeits.Count > 0 ? 1 : 0;
        _failed += game.IsFinished || game.Forfeits.Count > 0 ? 0 : 1;
        foreach (var (index, entrant) in game.Seating.Index())
        {
            _records[entrant].Add(game, seat: index + 1);
        }
    }

    public ArenaReport Report()
    {
        // Whether a game has winners shows only in a finished one.
        bool hasWinners = _ranked > 0 || _finished == 0;
        var bots = plan.Entrants.Select(entrant =>
            _records[entrant].Report(entrant.Label, hasWinners ? _ranked + _forfeited : 0)
        );
        return new ArenaReport(
            plan.Kind.Name,
            _terms,
            _finished + _forfeited + _failed,
            _finished,
            _forfeited,
            _failed,
            _firstFailure,
            hasWinners,
            [.. bots]
        );
    }

    private sealed class Record
    {
        private readonly List<double> _scores = [];
        private double _wins;
        private int _forfeits;
        private ArenaReport.Forfeit? _firstForfeit;

        public void Add(GameOutcome game, int seat)
        {
            _wins += game.WinOf(seat);
            if (game.Standings is { } standings)
            {
                _scores.Add(standings.Scores[seat - 1]);
            }

            if (game.Forfeits.TryGetValue(seat, out string? cause))
            {
                _forfeits++;

                // Lanes finish their games out of order.
                if (_firstForfeit is null || game.Number < _firstForfeit.Game)
                {
                    _firstForfeit = new ArenaReport.Forfeit(game.Number, cause);
                }
            }
        }

        public ArenaReport.Bot Report(string name, int decided) =>
            new(
                name,
                decided == 0 ? null : _wins,
                Estimate.OfRate(_wins, decided),
                Estimate.OfMean(_scores),
                _forfeits,
                _firstForfeit
            );
    }
}

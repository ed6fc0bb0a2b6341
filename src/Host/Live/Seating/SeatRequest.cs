using Fairdice.Protocol;

namespace Fairdice.Host.Live.Seating;

/// <summary>
/// One request for a trusting seat, from <c>join request</c> to the table's answer. It takes two steps, admission and
/// then an empty digest, so that it can be withdrawn until a host has said yes. Not thread-safe.
/// </summary>
/// <param name="game">The table's name.</param>
/// <param name="admitsAll">Whether both steps can go at once, since nobody has to be asked.</param>
/// <param name="lobbyMoves">They go ahead of the digest, because the seat may start the game.</param>
internal sealed class SeatRequest(string game, bool admitsAll, params Move[] lobbyMoves)
{
    private readonly TaskCompletionSource<Refusal?> _answer = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Terms _terms = Terms.Empty;

    /// <summary>For a place that no table had to give.</summary>
    public static SeatRequest Granted { get; } = NewGranted();

    public string Game => game;

    public bool AdmitsAll => admitsAll;

    /// <summary>Says why the table's terms will not do, before its seat is taken.</summary>
    public Func<Terms, Refusal?>? CheckTerms { get; init; }

    /// <summary>Null for a seat.</summary>
    public Task<Refusal?> Answer => _answer.Task;

    public bool AwaitsHost => !admitsAll && !IsAdmitted && !Answer.IsCompleted;

    public TableCommand[] FirstStep =>
        admitsAll ? [new TableCommand.JoinRequest(), .. SecondStep] : [new TableCommand.JoinRequest()];

    private bool IsAdmitted { get; set; }

    private TableCommand[] SecondStep => [.. lobbyMoves, new TableCommand.Commit(Digest: null)];

    public void Settle(Refusal? refusal) => _answer.TrySetResult(refusal);

    /// <summary>Takes a line from the table, and gives what to send back.</summary>
    public TableCommand[] Follow(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.JoinAnswered { Admitted: true }:
                IsAdmitted = true;
                return [];
            case TableEvent.JoinAnswered:
                Settle(Refusal.NotAllowed($"the host of {game} did not give you a seat"));
                return [];
            case TableEvent.TermsFixed told:
                _terms = told.Terms;
                return [];
            case TableEvent.Seed when !admitsAll:
                return CheckTerms?.Invoke(_terms) is { } unwanted ? Withdraw(unwanted) : SecondStep;
            case TableEvent.Refused refused:
                // Only some of the commands may have been refused.
                return Withdraw(Explain(refused.Refusal));
            case TableEvent.Closing:
                return Withdraw(Refusal.NotAllowed($"{game} has let you go"));
            default:
                return [];
        }
    }

    /// <summary>Gives what tells the table so.</summary>
    public TableCommand[] Withdraw(Refusal why)
    {
        Settle(why);
        return [new TableCommand.Closing()];
    }

    private static SeatRequest NewGranted()
    {
        var request = new SeatRequest("", admitsAll: true);
        request.Settle(null);
        return request;
    }

    // The table's own words are about commands that this player never sent.
    private Refusal Explain(Refusal refusal) =>
        refusal.Code switch
        {
            ErrorCodes.NoSuchGame => refusal with { Text = $"there is no table called {game}" },
            ErrorCodes.OutOfOrder => refusal with { Text = $"{game} does not take players now" },
            _ => refusal,
        };
}

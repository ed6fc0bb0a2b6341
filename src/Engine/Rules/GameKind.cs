using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>What a player's <c>closing</c>, or a missed deadline, does to a game.</summary>
internal enum Absence
{
    /// <summary><c>closing</c> ends the game as fair, and a missed deadline fails it.</summary>
    EndsGame,

    /// <summary>The house makes each move that is late, and every move of a player who has left.</summary>
    HouseMoves,

    /// <summary>
    /// As <see cref="HouseMoves"/>, but after one late move the house keeps the seat until its player is back.
    /// </summary>
    HouseKeepsSeat,
}

/// <summary>All that the server, the verifier and the clients know of one game.</summary>
internal abstract class GameKind
{
    /// <summary>The word after <c>rules</c>.</summary>
    public abstract string Name { get; }

    /// <summary>One line for <c>help</c>.</summary>
    public abstract string Summary { get; }

    /// <summary>The lines of <c>help NAME</c>.</summary>
    public abstract IReadOnlyList<string> Help { get; }

    /// <summary>The house bots by name. The first is the default.</summary>
    public abstract IReadOnlyList<(string Name, Func<Bot> Create)> HouseBots { get; }

    public virtual Absence Absence => Absence.EndsGame;

    public virtual int DefaultDeadlineSeconds => 120;

    /// <summary>The verbs that answer a <c>VERB request</c>. Replays leave them out.</summary>
    public virtual IReadOnlyCollection<string> AnswerVerbs => [];

    /// <summary>The verbs that the game's <see cref="Lobby"/> sends. Replays have them, and receipts do not.</summary>
    public virtual IReadOnlyCollection<string> LobbyVerbs => [];

    /// <summary>
    /// Turns references among a host's words, such as a grammar's name, into fixed terms and the documents behind them.
    /// It runs before the table sees the words and away from any table's thread, so it may be slow. Other words pass
    /// through.
    /// </summary>
    public virtual Result<ResolvedTerms> Resolve(Terms asked, IDocuments documents) => new ResolvedTerms(asked, null);

    /// <summary>
    /// Checks a host's terms (without <c>rules</c>, <c>hash</c> and <c>insecure</c>) and fills in the defaults.
    /// Given its own output, it must give the same again: the verifier relies on that.
    /// </summary>
    /// <param name="asked">The game's own terms.</param>
    /// <param name="attachments">
    /// Documents that the terms refer to, such as a grammar. They go into the receipt.
    /// </param>
    public abstract Result<GameDefinition> Define(Terms asked, IReadOnlyDictionary<string, string> attachments);

    public abstract GameView CreateView(TableObserver table);

    /// <summary>
    /// Each seat's score and the winning seats, read from a finished game's receipt. Null where nobody wins.
    /// </summary>
    public virtual Standings? StandingsOf(Receipt receipt) => null;

    public Func<Bot>? FindHouseBot(string? name) =>
        HouseBots.FirstOrDefault(bot => name is null || Names.Same(bot.Name, name)).Create;

    protected Refusal? RefuseUnknown(Terms asked, params string[] known)
    {
        if (asked.Without(known).FirstOrDefault().Key is not { } unknown)
        {
            return null;
        }

        string taken = known.Length == 0 ? "none" : string.Join(", ", known);
        return Refusal.Syntax($"{Name} has no term `{unknown}`; it takes {taken}");
    }
}

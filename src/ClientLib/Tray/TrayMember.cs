using Fairdice.ClientLib.Tray;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib;

/// <summary>
/// This client as a checking member of a tray. It adds a secret to every roll and checks every entry by itself,
/// through any number of lost connections.
/// </summary>
public sealed class TrayMember
{
    private readonly TrayChannel _channel;

    internal TrayMember(TrayChannel channel) => _channel = channel;

    /// <summary>The tray's name, by which others join it.</summary>
    public string Game => _channel.Game;

    /// <summary>The ID of its ledger, which is at <c>/ledgers/ID</c> on the HTTP door.</summary>
    public string Id => _channel.Stay.Tray!.Id;

    /// <summary>Its terms. With <c>insecure=yes</c> among them, nothing here is fair.</summary>
    public Terms Terms => _channel.Stay.Tray!.Terms;

    /// <summary>
    /// What happens from the joining on, for one reader. It ends when this member leaves or the tray closes, and throws
    /// as <see cref="WaitForEndAsync"/> does. Until it is first read, only the latest 10,000 events are kept.
    /// </summary>
    public IAsyncEnumerable<TrayEvent> Events => _channel.Stay.Feed.Events;

    internal BoardView Board => _channel.Stay.Board;

    internal Company Company => _channel.Stay.Company;

    internal byte[]? ReceiptFile => _channel.Stay.ReceiptFile;

    /// <summary>
    /// Rolls dice such as <c>2d20kh1+4 # to hit</c>, exactly once, and gives the checked entry. It may be void.
    /// </summary>
    /// <exception cref="RefusedException">The dice cannot be read, or the tray refused.</exception>
    /// <exception cref="ServerFraudException">The server was caught lying.</exception>
    public Task<TrayEntry> RollAsync(string dice, CancellationToken cancellation = default) =>
        EnterAsync($"roll {dice}", cancellation);

    /// <summary>Sends any command that makes an entry, such as <c>move e2e4</c> or <c>lock</c>, exactly once.</summary>
    /// <exception cref="RefusedException">The command cannot be read, or the tray refused it.</exception>
    /// <exception cref="ServerFraudException">The server was caught lying.</exception>
    public async Task<TrayEntry> EnterAsync(string command, CancellationToken cancellation = default) =>
        await _channel.AskAsync(new Order(ReadWish(command))).WaitAsync(cancellation).ConfigureAwait(false);

    /// <summary>
    /// Puts a move of your own game on the record. It throws as <see cref="EnterAsync"/> does, and so do those below.
    /// </summary>
    public Task<TrayEntry> MoveAsync(string text, CancellationToken cancellation = default) =>
        EnterAsync($"move {text}", cancellation);

    /// <summary>
    /// Shuffles a new deck, such as <c>standard</c>, <c>104</c> or <c>wolf*2 seer</c>. It may be void.
    /// </summary>
    public Task<TrayEntry> ShuffleAsync(string deck, string cards, CancellationToken cancellation = default) =>
        EnterAsync($"deck {Word(deck)} {cards}", cancellation);

    /// <summary>Deals from the top of a deck to a member, who alone is told the faces.</summary>
    public Task<TrayEntry> DealAsync(
        string deck,
        string member,
        int count = 1,
        CancellationToken cancellation = default
    ) => EnterAsync($"deal {Word(deck)} {Word(member)} {count}", cancellation);

    /// <summary>Turns cards from the top of a deck face up.</summary>
    public Task<TrayEntry> TurnAsync(string deck, int count = 1, CancellationToken cancellation = default) =>
        EnterAsync($"turn {Word(deck)} {count}", cancellation);

    /// <summary>Plays cards of this member's hand face up, with proof that they are the ones that were dealt.</summary>
    public Task<TrayEntry> ShowAsync(IReadOnlyList<TrayCard> cards, CancellationToken cancellation = default) =>
        EnterAsync($"show {Picks(cards)}", cancellation);

    /// <summary>Puts cards of this member's hand away, unseen until the audit.</summary>
    public Task<TrayEntry> DiscardAsync(IReadOnlyList<TrayCard> cards, CancellationToken cancellation = default) =>
        EnterAsync($"discard {Picks(cards)}", cancellation);

    /// <summary>Closes a deck. That opens every hand, and each member checks each card against the shuffle.</summary>
    public Task<TrayEntry> AuditAsync(string deck, CancellationToken cancellation = default) =>
        EnterAsync($"audit {Word(deck)}", cancellation);

    /// <summary>The cards of a deck that this member holds now. It is at least as new as the last event read.</summary>
    public IReadOnlyList<TrayCard> Hand(string deck) => Board.Hand(deck);

    /// <summary>
    /// Commits to a choice that not even the server sees, opens it once the other members named have sealed theirs, and
    /// gives the round when it has ended.
    /// </summary>
    public async Task<TrayRound> SealAsync(
        string round,
        IEnumerable<string> others,
        string choice,
        CancellationToken cancellation = default
    )
    {
        var order = new Order(
            ReadWish($"seal {Word(round)} {string.Join(' ', others.Select(Word))} = {choice}"),
            round
        );
        var last = await _channel.AskAsync(order).WaitAsync(cancellation).ConfigureAwait(false);
        return last.Rounds.First(ended => Names.Same(ended.Name, round));
    }

    /// <summary>Ends a round that is stuck, without the choices that have not been unsealed.</summary>
    public Task<TrayEntry> DropAsync(string round, CancellationToken cancellation = default) =>
        EnterAsync($"drop {Word(round)}", cancellation);

    /// <summary>Chats. A lost connection can lose it.</summary>
    /// <exception cref="RefusedException">The text is empty or too long.</exception>
    public void Say(string text)
    {
        var say = (TableCommand.Say)Parse($"say {text}");
        if (Wish.CheckLength("say", say.Text) is { } tooLong)
        {
            throw new RefusedException(tooLong);
        }

        _channel.Post(stay => stay.Send(say));
    }

    /// <summary>As the maker, lets someone in or turns them away.</summary>
    public void Answer(TrayEvent.Knocked knock, bool admit) => _channel.Post(stay => stay.Answer(knock.Name, admit));

    /// <summary>Leaves once this member's own commands have ended. The tray goes on.</summary>
    public Task LeaveAsync(CancellationToken cancellation = default)
    {
        _channel.Post(stay => stay.Leave());
        return WaitForEndAsync(cancellation);
    }

    /// <summary>
    /// Waits until this member has left or been removed, or the tray has closed and its receipt is checked.
    /// </summary>
    /// <exception cref="ServerFraudException">The server was caught lying.</exception>
    /// <exception cref="FairdiceException">The server is out of reach, or its operator ended the tray.</exception>
    public Task WaitForEndAsync(CancellationToken cancellation = default) =>
        _channel.Stay.Ended.WaitAsync(cancellation);

    internal Task SettleAsync() => _channel.SettleAsync();

    private static Wish ReadWish(string command)
    {
        var wish = Parse(command) is Move move ? Wish.Read(move) : Refusal.Syntax("that command makes no entry");
        return wish.Ok ? wish.Value : throw new RefusedException(wish.Refusal);
    }

    // A name with a space in it would be read as two arguments.
    private static string Word(string name) =>
        Names.IsValid(name) ? name : throw new RefusedException(Refusal.Syntax($"a name is {Names.Rule}"));

    private static string Picks(IReadOnlyList<TrayCard> cards) =>
        cards.DistinctBy(card => card.Deck).Count() == 1
            ? $"{cards[0].Deck} {string.Join(' ', cards.Select(card => $"#{card.Position}"))}"
            : throw new ArgumentException("Give one card or more, all of one deck.", nameof(cards));

    private static TableCommand Parse(string line)
    {
        var parsed = TableCommandParser.Parse(WireText.Clean(line).Trim(' '));
        return parsed.Ok ? parsed.Value : throw new RefusedException(parsed.Refusal);
    }
}

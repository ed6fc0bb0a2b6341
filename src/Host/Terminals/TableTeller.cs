using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Host.Terminals.Scenes;
using Fairdice.Protocol;

namespace Fairdice.Host.Terminals;

/// <summary>
/// Tells one table to a person, at the telnet door and in <c>fairdice play</c>. It never calls a game fair: that is
/// for whoever has checked the receipt.
/// </summary>
internal sealed class TableTeller
{
    private const int ChatRecalled = 3;

    private readonly TableObserver _table;
    private readonly Company _company;
    private readonly Reminders _reminders;
    private readonly string _me;
    private readonly TimeProvider _time;
    private readonly Queue<Passage> _chat = new();
    private readonly HashSet<int> _standInsTold = [];
    private Scene _scene;
    private Passage? _ending;

    /// <param name="game">The table's name.</param>
    /// <param name="me">The reader's name, or empty for a spectator who has none.</param>
    /// <param name="time">The reader's clock.</param>
    public TableTeller(string game, string me, TimeProvider time)
    {
        _table = new TableObserver(game, GameCatalog.Find);
        _company = new Company(game, me, time);
        _reminders = new Reminders(_company, time);
        _me = me;
        _time = time;
        _scene = new Scene(_table);
    }

    public string Game => _table.Game;

    /// <summary>Null until the terms have come.</summary>
    public string? Rules => _table.Terms["rules"];

    public bool HasStarted => _table.Size > 0 || !HasSeats;

    /// <summary>False at a tray, which people are members of while they do other things.</summary>
    public bool HasSeats => _scene.HasSeats;

    /// <summary>Whether the table has sent this reader its last line.</summary>
    public bool IsOver { get; private set; }

    public string? ReceiptId { get; private set; }

    /// <summary>Null unless this is a tray.</summary>
    public (string Id, int Entries)? Ledger =>
        _scene is TrayScene tray ? (SharedText.IdOf(_table.Seed!), tray.Entries) : null;

    public bool WantsWords => _scene.WantsWords;

    /// <summary>A word for the prompt while the game wants this player's move.</summary>
    public string? Wanted => _scene.Wanted;

    /// <summary>The seconds to the deadline that matters most to the reader.</summary>
    public int? SecondsLeft => IsOver ? null : _reminders.Awaited?.SecondsLeft(_time.GetUtcNow());

    public DateTimeOffset NextReminder => IsOver ? DateTimeOffset.MaxValue : _reminders.Next;

    /// <summary>A refusal as a sentence, in the words that people type.</summary>
    public static Passage Explain(Refusal refusal)
    {
        string text = Nicknames
            .ShowAll(refusal.Text)
            .Replace("`closing`", "`leave`", StringComparison.Ordinal)
            .Replace("; wait for `size`", "", StringComparison.Ordinal);
        return Passage.Say($"Sorry: {text}.", Ink.Bad);
    }

    /// <summary>Takes the next line, and gives what to show for it.</summary>
    public List<Passage> Tell(TableEvent line)
    {
        if (line is TableEvent.GameLine { Verb: PresenceLine.Verb })
        {
            return Tell(PresenceLine.Read(line, _time.GetUtcNow()));
        }

        _table.See(line);
        if (line is TableEvent.Seed)
        {
            _scene = Scene.For(_table, _me);
        }

        List<Passage> told = [.. Opening(line), .. _scene.Tell(line)];
        if (Describe(line) is { } common)
        {
            told.Add(common);
        }

        Remember(line, told);
        return told;
    }

    public IEnumerable<Passage> Remind() => IsOver ? [] : _reminders.Take();

    /// <summary>The table as it stands.</summary>
    public IEnumerable<Passage> Look()
    {
        if (_ending is not null)
        {
            return [_ending];
        }

        return HasStarted ? _scene.Look() : _company.Lobby();
    }

    /// <summary>For someone who comes in late or comes back.</summary>
    public IEnumerable<Passage> Recap() => [.. _chat, .. Look()];

    public IEnumerable<Passage> Who() => HasSeats ? _company.Who() : _scene.Who();

    /// <summary>The move that a person meant, or null if the line is none of this game's.</summary>
    public string? Interpret(string typed) => _scene.Interpret(typed);

    private List<Passage> Tell(PresenceLine? line)
    {
        var told = line is null ? [] : _company.See(line);
        if (line is PresenceLine.End)
        {
            _reminders.Update();
            _standInsTold.RemoveWhere(seat => !_company.IsTakenOver(seat));
        }

        return told;
    }

    private void Remember(TableEvent line, List<Passage> told)
    {
        ReceiptId = (line as TableEvent.ReceiptId)?.Value ?? ReceiptId;
        IsOver |= line is TableEvent.Closing or TableEvent.Closed or TableEvent.JoinAnswered { Admitted: false };
        if (line is TableEvent.Finish || IsOver)
        {
            _ending ??= told.LastOrDefault();
        }

        if (HasStarted && told is [Quotation { Speaker: not null } chat])
        {
            _chat.Enqueue(chat);
        }

        if (_chat.Count > ChatRecalled)
        {
            _chat.Dequeue();
        }
    }

    private IEnumerable<Passage> Opening(TableEvent line)
    {
        if (line is not TableEvent.Seated seated || seated.Seat != _table.Size || _table.Size == 1)
        {
            return [];
        }

        string players = Wording.List(Enumerable.Range(1, _table.Size).Select(_scene.NameOf));
        return [Passage.Say($"The game begins: {players}.", Ink.Strong)];
    }

    // A table names its seats only when it starts.
    private string SpeakerAt(int seat) => (HasStarted ? null : _company.NameAt(seat)) ?? _scene.NameOf(seat);

    private Passage? Describe(TableEvent line) =>
        line switch
        {
            TableEvent.JoinAnswered { Admitted: false } => Passage.Say("You did not get a seat.", Ink.Bad),
            TableEvent.Said said => new Quotation(SpeakerAt(said.Seat), said.Text),
            TableEvent.StandIn standIn when _standInsTold.Add(standIn.Seat) => Passage.Say(
                $"The house moves for {_scene.NameOf(standIn.Seat)}.",
                Ink.Notice
            ),
            TableEvent.Left left => Passage.Say($"{_scene.NameOf(left.Seat)} has left.", Ink.Notice),
            TableEvent.Finish finish => Describe(finish),
            TableEvent.Closed when _ending is null => Passage.Say($"You have left {Game}."),
            TableEvent.Closing when _ending is null => Passage.Say(
                $"You have lost your place at {Game}: you were removed, or away too long.",
                Ink.Bad
            ),
            _ => null,
        };

    private Paragraph Describe(TableEvent.Finish finish)
    {
        string reason = Nicknames.ShowAll(finish.Reason ?? "");
        return finish.Verdict switch
        {
            Verdict.Fair when !HasSeats => Passage.Say("The tray is closed."),
            Verdict.Fair => Passage.Say("The game is over."),
            Verdict.Fraud => Passage.Say($"The game ended in fraud: {reason}.", Ink.Bad),
            _ when HasStarted => Passage.Say($"The game broke off: {reason}.", Ink.Bad),
            _ => Passage.Say($"The table has closed: {reason}."),
        };
    }
}

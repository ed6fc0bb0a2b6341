using Fairdice.Engine.Notation;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>A tray. Each entry is told once it has ended, under its number in the ledger.</summary>
internal sealed class TrayScene(TableObserver table, string me) : Scene(table)
{
    private const int Recalled = 5;

    private readonly TrayMembers _members = new(me);
    private readonly Dictionary<int, EntryLines> _open = [];
    private readonly Queue<List<Passage>> _recent = new();
    private readonly Onlooker _onlooker = new();
    private Unveiling? _unveiling;
    private EntryLines? _past;
    private string? _secretsTold;

    public override bool HasSeats => false;

    /// <summary>The number of the last entry that was signed.</summary>
    public int Entries { get; private set; }

    public override IEnumerable<Passage> Tell(TableEvent line)
    {
        _onlooker.See(line);
        if (line is not TableEvent.JoinAsked asked)
        {
            return TrayParser.ReadLine(line) is { } trayLine ? Tell(trayLine) : [];
        }

        string name = Nicknames.Show(asked.Name);
        return [Passage.Say($"{name} knocks: `admit {name}` or `refuse {name}`.", Ink.Notice)];
    }

    public override IEnumerable<Passage> Look() => [.. _recent.SelectMany(told => told), .. Welcome()];

    public override IEnumerable<Passage> Who() => _members.Who();

    public override string? Interpret(string typed)
    {
        if (DiceRoll.LooksLikeDice(typed))
        {
            return $"roll {Typing.WithoutCommand(Typing.Tidy(typed))}";
        }

        string[] words = typed.Split(' ', 2, StringSplitOptions.TrimEntries);
        string? name = Nicknames.Encode(words[^1]).Value;
        return words[0].ToLowerInvariant() switch
        {
            "hidden" => $"roll {typed}",
            "admit" => $"join respond yes {name}",
            "refuse" => $"join respond no {name}",
            var verb when verb == "handover" || BoardCommands.Has(verb) => TrayNames.EncodeIn(typed),
            "roll" or "unhide" or "move" or "lock" or "unlock" or "close" => typed,
            _ => null,
        };
    }

    private static Run Number(int number) => new($"#{number} ", Ink.Faint);

    private List<Passage> Tell(TrayLine line)
    {
        _members.See(line);
        Entries = Math.Max(Entries, (line as TrayLine.Signed)?.Number ?? 0);
        switch (line)
        {
            case TrayLine.Head head:
                Entries = head.Number;
                _open.Clear();
                return [];
            case TrayLine.Locked:
                return Welcome();
            case TrayLine.Presence presence when _members.IsNewsworthy(presence.Name):
                string where = presence.IsHere ? "back" : "away";
                return [Passage.Say($"{_members.NameOf(presence.Name)} is {where}.", Ink.Notice)];
            case TrayLine.Chat chat:
                return [new Quotation(_members.NameOf(chat.Name), chat.Text)];
            case TrayLine.Call call:
                _open[call.Number] = new EntryLines(call);
                return [];
            case TrayLine.Past or TrayLine.HistoryEnd:
                return TellPast(line);
            default:
                return EntryLines.NumberOf(line) is { } number ? TellLive(number, line) : [];
        }
    }

    private List<Passage> Welcome()
    {
        string company = _members.Others.Any() ? $", with {Wording.List(_members.Others)}" : "";
        string past = Entries > 1 ? ", or `history`" : "";
        string invitation = _members.IsLocked ? "It is locked." : $"Friends type `join {Table.Game}`.";
        return
        [
            Passage.Say($"This is a dice tray{company}. {invitation}"),
            Passage.Say($"Type dice, such as `2d6+3` or `d20 adv`{past}; `help` has more."),
            .. _onlooker.View.Describe(_members.NameOf).Select(line => Passage.Say(line)),
        ];
    }

    private List<Passage> TellLive(int number, TrayLine line)
    {
        if (_open.GetValueOrDefault(number) is not { } entry)
        {
            return TellUnveiling(line);
        }

        entry.TryAdd(line);
        if (!entry.HasEnded)
        {
            return [];
        }

        _open.Remove(number);
        _members.See(entry.Call.Name, entry.Act);
        var change = _onlooker.See(entry);
        bool isOwnComing = _members.IsMe(entry.Call.Name) && entry.Act is Act.Join or Act.Leave;
        if (isOwnComing)
        {
            return [];
        }

        var details = BoardWords.Details(entry.Act, change.Cards, change.Rounds, _members.NameOf);
        List<Passage> told =
        [
            .. Describe(entry),
            .. details.Select(line => new Paragraph([line]) { Lead = "  ", Hang = "    " }),
        ];
        _recent.Enqueue(told.FindAll(passage => passage is not Tiles));
        if (_recent.Count > Recalled)
        {
            _recent.Dequeue();
        }

        return [.. told, .. SecretsIfChanged(entry)];
    }

    /// <summary>
    /// A hidden roll's dice come after it has been told: to its roller, and to all when it is unhidden.
    /// </summary>
    private List<Passage> TellUnveiling(TrayLine line)
    {
        if (line is TrayLine.Secret secret && Act.Read(secret.Text) is Act.Roll roll)
        {
            _unveiling = new Unveiling(secret.Number, roll.Dice, []);
        }

        if (line is not TrayLine.Total total || _unveiling is not { } hidden || total.Number != hidden.Number)
        {
            return [];
        }

        hidden.Totals.Add(new Total(total.Value, total.Detail));
        bool isWhole = hidden.Totals.Count == hidden.Dice.Parts.Sum(part => part.Times);
        return isWhole
            ? TrayRoll.Describe([Number(hidden.Number), "The hidden roll was"], hidden.Dice, hidden.Totals)
            : [];
    }

    // An old entry may be open, so only the line after it shows that it is all there.
    private List<Passage> TellPast(TrayLine line)
    {
        if (line is TrayLine.Past { Line: not TrayLine.Call and var more })
        {
            _past?.TryAdd(more);
            return [];
        }

        var told = _past is null ? [] : Describe(_past);
        _past = line is TrayLine.Past { Line: TrayLine.Call call } ? new EntryLines(call) : null;
        return told.FindAll(passage => passage is not Tiles);
    }

    private IEnumerable<Passage> SecretsIfChanged(EntryLines entry)
    {
        string secrets = Wording.List(entry.Pledges.Select(pledge => _members.NameOf(pledge.Name)));
        if (!entry.HasAllReveals || !entry.Act.NeedsChance || secrets == _secretsTold)
        {
            return [];
        }

        _secretsTold = secrets;
        string text = entry.Pledges.Count == 1 ? "the server's secret alone" : $"the secrets of {secrets}";
        return [Passage.Say($"Rolls now come from {text}.", Ink.Faint)];
    }

    private List<Passage> Describe(EntryLines entry)
    {
        var number = Number(entry.Call.Number);
        string Does(string verb) =>
            _members.IsMe(entry.Call.Name) ? $"You {verb}" : $"{_members.NameOf(entry.Call.Name)} {verb}s";
        Paragraph Told(string text, Ink ink = Ink.Notice) =>
            new([number, .. Paragraph.Mark(text, ink)]) { Hang = "  " };

        if (entry.Void is { } missing)
        {
            string names = Wording.List(missing.Select(_members.NameOf));
            return
            [
                Told(
                    $"{Does(entry.Act is BoardAct ? "shuffle" : "roll")}, but it is void: the server missed {names}.",
                    Ink.Bad
                ),
            ];
        }

        return entry.Act switch
        {
            _ when entry.HasAllTotals => TrayRoll.Describe([number, Does("roll")], entry.Dice!, entry.Totals),
            Act.Roll => [Told($"{Does("roll")}, and there is no result yet.")],
            Act.HiddenRoll when _members.IsMe(entry.Call.Name) =>
            [
                Told($"You roll in secret. `unhide {entry.Call.Number}` shows it to all."),
            ],
            Act.HiddenRoll => [Told($"{Does("roll")} in secret.")],
            BoardAct act =>
            [
                Told(BoardWords.Headline(act, Does, _members.NameOf), Ink.Plain),
                .. BoardWords.Quoted(act) is { } words ? [new Quotation(null, words)] : Array.Empty<Passage>(),
            ],
            Act.Move move => [Told($"{Does("move")}:", Ink.Plain), new Quotation(null, move.Text)],
            Act.Join { Mode: JoinMode.Checking } => [Told($"{Does("join")}, with a secret for each roll.")],
            Act.Join => [Told($"{Does("join")}.")],
            Act.Leave => [Told($"{Does("leave")}.")],
            Act.Unhide unhide => [Told($"{Does("unhide")} #{unhide.Number}.")],
            Act.Remove remove => [Told($"{Does("remove")} {_members.NameOf(remove.Name)}.")],
            Act.Lock change => [Told($"{Does(change.IsLocked ? "lock" : "unlock")} the tray.")],
            Act.Handover handover => [Told($"{Does("hand")} the tray over to {_members.NameOf(handover.Name)}.")],
            Act.Close => [Told($"{Does("close")} the tray.")],
            Act.Voiding record => [Told($"The ledger records that #{record.Number} is void.", Ink.Faint)],
            _ => [Told($"{Does("enter")}:", Ink.Plain), new Quotation(null, entry.Call.Text)],
        };
    }

    private sealed record Unveiling(int Number, DiceRoll Dice, List<Total> Totals);
}

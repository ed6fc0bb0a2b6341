using Fairdice.Engine.Notation;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Telling;

/// <summary>
/// Tells a tray's lines to a person who has no software. It is the server's own word, and checks nothing.
/// </summary>
internal sealed class TrayNarration(string game)
{
    private readonly Dictionary<int, EntryLines> _live = [];
    private readonly List<TrayLine.Member> _members = [];
    private readonly HashSet<string> _programs = new(Names.Comparer);
    private readonly Onlooker _onlooker = new();
    private EntryLines? _past;
    private Opening? _opening;
    private TrayLine.Head? _head;
    private string _maker = "";
    private bool _isFinished;

    public List<string> Tell(TableEvent line)
    {
        _isFinished |= line is TableEvent.Finish;
        _onlooker.See(line);
        return line switch
        {
            TableEvent.JoinAsked asked => [TrayWords.Knock(asked.Name)],
            TableEvent.Accepted => ["That is in line, and comes in its turn."],
            TableEvent.Finish { Verdict: Verdict.Fair } => ["The tray is closed. Its ledger can still be checked."],
            TableEvent.Finish finish => [$"The tray was ended: {finish.Reason}."],
            TableEvent.Closing when !_isFinished => ["You are no longer a member of this tray."],
            TableEvent.Closed => ["You have left the tray."],
            _ => TrayParser.ReadLine(line) is { } trayLine ? Tell(trayLine) : [],
        };
    }

    private static List<string> Describe(EntryLines lines, SeenChange change)
    {
        var call = lines.Call;
        var time = Header.ReadTime(call.Time) ?? default;
        return TrayWords.Describe(
            new TrayEntry(call.Number, time, call.Name, lines.Secret?.Text ?? call.Text)
            {
                State = StateOf(lines),
                WasHidden = lines.Act is Act.HiddenRoll,
                Contributors = [.. lines.Pledges.Select(pledge => pledge.Name)],
                Results = [.. lines.Totals.Select((total, index) => ResultOf(lines.Dice!, index, total))],
                Missing = lines.Void ?? [],
                Cards = change.Cards,
                Rounds = change.Rounds,
            }
        );
    }

    private static TrayEntryState StateOf(EntryLines lines)
    {
        if (lines.Void is not null)
        {
            return TrayEntryState.Void;
        }

        return lines.HasAllReveals ? TrayEntryState.Complete : TrayEntryState.Open;
    }

    // Which results are lists does not depend on the key.
    private static TrayResult ResultOf(DiceRoll dice, int index, Total total) =>
        new(dice.Roll(new Fairness.DrawRandom([]))[index] with { Value = total.Value, Detail = total.Detail });

    private List<string> Tell(TrayLine line)
    {
        switch (line)
        {
            case TrayLine.Head head:
                _head = head;
                _members.Clear();
                _live.Clear();
                return [];
            case TrayLine.Member member:
                _members.Add(member);
                NoteMode(member.Name, member.Mode);
                return [];
            case TrayLine.Maker maker:
                _maker = maker.Name;
                return [];
            case TrayLine.Locked locked:
                return Welcome(locked.IsLocked);
            case TrayLine.Presence presence when !_programs.Contains(presence.Name):
                return [TrayWords.Presence(presence.Name, presence.IsHere)];
            case TrayLine.Chat chat:
                return TrayWords.Chat(chat.Name, chat.Text);
            case TrayLine.Declined declined:
                return [$"No: {declined.Refusal.Text}."];
            case TrayLine.Call call:
                _live[call.Number] = new EntryLines(call);
                return [];
            case TrayLine.Past or TrayLine.HistoryEnd:
                return TellPast(line);
            default:
                return EntryLines.NumberOf(line) is { } number ? TellLive(number, line) : [];
        }
    }

    private List<string> Welcome(bool isLocked)
    {
        var names = _members.Select(member => member.IsHere ? member.Name : $"{member.Name} (away)");
        return
        [
            $"This is the tray {game}, made by {_maker}.{(isLocked ? " It is locked." : $" Friends type `join {game}`.")}",
            _members.Count > 0
                ? $"Its members: {TrayWords.List(names)}. Entries so far: {_head?.Number}."
                : "It has no members yet.",
            "Type `roll 2d6+3 damage`; `help tray` has more.",
            .. _onlooker.View.Describe(name => name),
        ];
    }

    private List<string> TellLive(int number, TrayLine line)
    {
        if (_live.GetValueOrDefault(number) is not { } lines)
        {
            return TellOpening(line);
        }

        lines.TryAdd(line);
        if (!lines.HasEnded)
        {
            return [];
        }

        _live.Remove(number);
        switch (lines.Act)
        {
            case Act.Join join:
                NoteMode(lines.Call.Name, join.Mode);
                break;
            case Act.Leave or Act.Remove:
                _programs.Remove((lines.Act as Act.Remove)?.Name ?? lines.Call.Name);
                break;
        }

        return Describe(lines, _onlooker.See(lines));
    }

    /// <summary>
    /// A hidden roll's dice come after the roll has been told: to its roller, and to all when it is unhidden.
    /// </summary>
    private List<string> TellOpening(TrayLine line)
    {
        if (line is TrayLine.Secret secret && Act.Read(secret.Text) is Act.Roll roll)
        {
            _opening = new Opening(secret.Number, roll.Dice);
            return TrayWords.Opening(secret.Number, roll.Dice.Canonical);
        }

        return line is TrayLine.Total total && total.Number == _opening?.Number
            ? [TrayWords.Result(ResultOf(_opening.Dice, _opening.Told++, new Total(total.Value, total.Detail)))]
            : [];
    }

    // An old entry may be open, so only the line after it shows that it is all there.
    private List<string> TellPast(TrayLine line)
    {
        if (line is TrayLine.Past { Line: not TrayLine.Call and var more })
        {
            _past?.TryAdd(more);
            return [];
        }

        var told = _past is null ? [] : Describe(_past, SeenChange.None);
        _past = line is TrayLine.Past { Line: TrayLine.Call call } ? new EntryLines(call) : null;
        return told;
    }

    // A program that rolls over HTTP comes and goes with each roll, which is no news.
    private void NoteMode(string name, JoinMode mode)
    {
        if (mode == JoinMode.Trusting)
        {
            _programs.Add(name);
        }
        else
        {
            _programs.Remove(name);
        }
    }

    private sealed record Opening(int Number, DiceRoll Dice)
    {
        public int Told { get; set; }
    }
}

using Fairdice.Engine.Games;
using Fairdice.Engine.Rolls;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story;
using Fairdice.Engine.Topple;
using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;
using Fairdice.Protocol.Story;
using Fairdice.Protocol.Take5;
using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Verifying;

/// <summary>Tells a replayed game in plain words, so that a person can hold it against what they saw.</summary>
internal sealed class GameAccount
{
    private readonly Receipt _receipt;
    private readonly TableObserver _table;
    private readonly Dictionary<int, StoryChoice> _asked = [];
    private bool _hasToldStacks;

    private GameAccount(Receipt receipt)
    {
        _receipt = receipt;
        _table = new TableObserver(receipt.Game, GameCatalog.Find);
        _table.See(new TableEvent.TermsFixed(Terms.Parse(receipt.Terms)));
        _table.See(new TableEvent.Seed(receipt.Seed));
        _table.See(new TableEvent.Size(receipt.Seats.Count - 1));
    }

    /// <summary>The account, line by line. It holds strangers' text, which the caller cleans.</summary>
    /// <param name="receipt">A sound one.</param>
    /// <param name="replayed">What the verifier told while it replayed that receipt.</param>
    public static IEnumerable<string> Of(Receipt receipt, IEnumerable<(int Seat, TableEvent Line)> replayed)
    {
        var account = new GameAccount(receipt);
        return replayed.SelectMany(told => account.Tell(told.Seat, told.Line)).Concat(account.Conclude());
    }

    private static IEnumerable<string> Indent(string text) =>
        text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => $"  {line}");

    private string NameOf(int seat) => _receipt.Seats[seat].Name;

    private IEnumerable<string> Tell(int seat, TableEvent line)
    {
        // A choice's label is gone from the view once the choice is made.
        var choice = _table.View is StoryView story ? TellStory(story, line) : null;
        if (seat == Match.Everyone)
        {
            _table.See(line);
        }

        return (line, _table.View) switch
        {
            (TableEvent.StandIn standIn, _) => [$"The house moved for {NameOf(standIn.Seat)}."],
            (_, null) => [],
            (_, StoryView) => choice ?? [],
            (_, RollsView rolls) => TellRolls(rolls, line),
            (_, Take5.Take5View) => TellTake5(seat, line),
            (_, ToppleView topple) => TellTopple(topple, line),
            _ => TellPlain(seat, line),
        };
    }

    private IEnumerable<string> TellPlain(int seat, TableEvent line) =>
        PlainLine.Read(line) switch
        {
            PlainLine.Did did => [$"<{NameOf(did.Seat)}> {did.Move}"],
            PlainLine.Told { IsPrivate: true } told => [$"  To {NameOf(seat)} alone: {told.Line}"],
            PlainLine.Told told => [$"  {told.Line}"],
            _ when line is TableEvent.Result => _table.View!.Narrate(line),
            _ => [],
        };

    private IEnumerable<string> TellRolls(RollsView view, TableEvent line)
    {
        if (line is not TableEvent.GameLine { Verb: "rolled" })
        {
            return [];
        }

        var roll = view.Rolls[^1];
        string label = roll.Label.Length == 0 ? "" : $" ({roll.Label})";
        bool isSum =
            RollSpec.Parse(roll.Spec).Value is { IsShuffle: false } and ({ Count: > 1 } or { Modifier: not 0 });
        string total = isSum ? $" = {Decimals.Write(roll.Total)}" : "";
        return [$"{roll.Number}. {NameOf(roll.Seat)} rolled {roll.Spec}{label}: {Decimals.Join(roll.Values)}{total}"];
    }

    private IEnumerable<string> TellTake5(int seat, TableEvent line)
    {
        if (line is TableEvent.Draw draw)
        {
            _hasToldStacks = false;
            return [$"Deal {draw.Number}"];
        }

        switch (Take5Parser.ReadLine(line))
        {
            case Take5Line.Shuffle shuffle:
                _hasToldStacks = false;
                return [$"Deal {shuffle.Round}, shuffled by the players"];
            case Take5Line.Dealt dealt:
                return [$"  {NameOf(seat)} was dealt {Decimals.Join(dealt.Faces)}"];
            case Take5Line.BoardShown board when !_hasToldStacks:
                _hasToldStacks = true;
                return [$"  The stacks began with {Decimals.Join(board.Stacks.Select(faces => faces[0]))}"];
            case Take5Line.Played played:
                return [$"  Played: {BySeat(played.Cards)}"];
            case Take5Line.Taken taken:
                return [$"  {NameOf(taken.Seat)} took stack {taken.Stack}, with {taken.Bulls} in bulls"];
            case Take5Line.RoundOver over:
                return [$"  Bulls so far: {BySeat(over.Scores.Select((score, index) => (index + 1, score)))}"];
            case { } other when Take5.Take5Narration.OfBlind(other, NameOf) is { } note:
                return [$"  {note}"];
            default:
                return [];
        }
    }

    private IEnumerable<string> TellTopple(ToppleView view, TableEvent line) =>
        ToppleLine.Read(line) switch
        {
            ToppleLine.Layout => ["The board began as:", .. Indent(view.Board.ToString())],
            ToppleLine.Moved moved => [$"{NameOf(moved.Seat)} ({Teams.NameOf(moved.TeamId)}) hit {moved.At}"],
            _ => [],
        };

    private IEnumerable<string>? TellStory(StoryView view, TableEvent line)
    {
        if (line is not TableEvent.GameLine { Verb: "chosen" or "expanded" or "answered" } made)
        {
            return null;
        }

        foreach (var open in view.Open)
        {
            _asked[open.Node] = open;
        }

        string[] words = made.Arguments.Split(' ', made.Verb == "answered" ? 2 : 3);
        var choice = _asked.GetValueOrDefault(Decimals.Read(words[made.Verb == "answered" ? 0 : 1]) ?? 0);
        return (made.Verb, choice) switch
        {
            ("answered", not null) => [$"{NameOf(choice.Seat)} wrote: {words[^1]}"],
            ("expanded", { IsInput: false }) => [$"{NameOf(choice.Seat)} chose: {LabelOf(choice, words[2])}"],
            _ => null,
        };
    }

    private static string LabelOf(StoryChoice choice, string number)
    {
        string? label = choice.Options.FirstOrDefault(option => option.Number == Decimals.Read(number))?.Label;
        return string.IsNullOrEmpty(label) ? $"option {number}" : label;
    }

    private IEnumerable<string> Conclude()
    {
        if (_receipt.Outcome is { } outcome)
        {
            yield return $"The die showed {Hex.ToNumber(outcome) + 1} of {Hex.ToNumber(_table.Terms["modulo"]!)}.";
        }

        if (_table.View is StoryView { Text.Length: > 0 } story)
        {
            yield return "The story:";
            string headingsApart = story.Marked.Replace(Marks.HeadingOn, '\n').Replace(Marks.HeadingOff, '\n');
            foreach (string line in Indent(Marks.Strip(headingsApart)))
            {
                yield return line;
            }
        }

        if (_receipt.Verdict == Verdict.Fair && _table.Kind?.StandingsOf(_receipt) is { Winners.Count: > 0 } standings)
        {
            string names = string.Join(", ", standings.Winners.Select(NameOf));
            yield return standings.Winners.Count == 1 ? $"The winner: {names}." : $"The winners: {names}.";
        }
    }

    private string BySeat(IEnumerable<(int Seat, int Number)> numbers) =>
        string.Join(", ", numbers.Select(each => $"{NameOf(each.Seat)} {each.Number}"));
}

using System.Globalization;
using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>A story as one seat or a spectator sees it.</summary>
public sealed class StoryView : GameView
{
    private readonly SortedDictionary<int, StoryChoice> _open = [];
    private readonly StoryText _text = new();
    private readonly StoryNarration _narration;
    private readonly StringBuilder _arriving = new();
    private SigningKey? _key;
    private bool _isSettled;
    private int _ownMoves;
    private int _ownSettled;

    internal StoryView(TableObserver table)
        : base(table) => _narration = new StoryNarration(this, table);

    /// <summary>Every open choice and input, whoever's it is, oldest first.</summary>
    public IReadOnlyCollection<StoryChoice> Open => _open.Values;

    /// <summary>This seat's open choices and inputs, oldest first.</summary>
    public IReadOnlyList<StoryChoice> Choices => [.. _open.Values.Where(choice => choice.Seat == Seat)];

    /// <summary>The story so far as plain text, from its latest commit on.</summary>
    public string Text => Marks.Strip(Marked);

    /// <summary>One for each role, one that all share, or none.</summary>
    public IReadOnlyList<double> Scores { get; private set; } = [];

    /// <summary>How many choices and inputs have been expanded at this table.</summary>
    public int Moves { get; private set; }

    /// <summary>The moves since the last by someone who is neither this seat nor a house bot.</summary>
    internal int MovesSinceAnotherPlayer { get; private set; }

    /// <summary><see cref="Text"/>, with its marks.</summary>
    internal string Marked
    {
        get
        {
            string whole = _text.Whole;
            return whole[(whole.LastIndexOf(Marks.Commit) + 1)..];
        }
    }

    /// <summary>The text of the latest whole update, with its marks.</summary>
    internal string Latest { get; private set; } = "";

    internal override bool AwaitsMove => _isSettled && _open.Values.Any(choice => choice.Seat == Seat);

    // A move typed ahead waits for its question, as long as that can come without another player.
    internal override bool IsReadyForMoves =>
        _isSettled && (AwaitsMove || _open.Values.Any(choice => !IsHouse(choice.Seat)));

    // A move counts once its update is whole, so that whoever waits for it sees what came of it.
    internal override int MovesTaken => _ownSettled;

    internal override void See(TableEvent line)
    {
        if (line is TableEvent.GameLine told && told.Verb is not ("tree" or "path"))
        {
            _isSettled = told.Verb == "turn";
            See(told.Verb, told.Arguments);
        }

        if (_isSettled || line is TableEvent.Finish)
        {
            _ownSettled = _ownMoves;
        }
    }

    internal override IEnumerable<string> Narrate(TableEvent line) => _narration.Of(line);

    internal override IEnumerable<Move> JoiningMoves(SecretSource secrets)
    {
        var key = KeyFrom(secrets);
        byte[] joining = StorySignatures.Joining(Table.Game, Terms);
        return [new("key", $"{key.PublicKey} {key.Sign(joining)}")];
    }

    internal override Move Prepare(Move move, SecretSource secrets)
    {
        var asked = StoryMove.Parse(move, isSigned: false).Value;
        if (asked is null || ChoiceFor(asked) is not { PathDigest: { } digest } choice)
        {
            return move;
        }

        string signature = KeyFrom(secrets).Sign(StorySignatures.Moving(Table.Seed!, Seat, digest, asked));
        var signed = asked with { Node = choice.Node, Signature = signature };
        return signed.ToMove();
    }

    private static (int Number, string Text) Split(string arguments)
    {
        string[] words = arguments.Split(' ', 2);
        return (Decimals.Read(words[0]) ?? 0, words.Length > 1 ? words[1] : "");
    }

    private static double ReadScore(string word) =>
        double.TryParse(word, CultureInfo.InvariantCulture, out double score) ? score : 0;

    /// <summary>The choice that a move names, or else the oldest of this seat's that takes such a move.</summary>
    private StoryChoice? ChoiceFor(StoryMove move)
    {
        bool isAnswer = move.Answer is not null;
        return Choices.FirstOrDefault(open => move.Node is { } node ? open.Node == node : open.IsInput == isAnswer);
    }

    private SigningKey KeyFrom(SecretSource secrets) => _key ??= new SigningKey(secrets.Bytes("story key"));

    private bool IsHouse(int seat) => Names.IsHouseBot(Players.ElementAtOrDefault(seat - 1) ?? "");

    private void See(string verb, string arguments)
    {
        var (first, rest) = Split(arguments);
        switch (verb)
        {
            case TextLines.Verb when TextLines.Read(arguments) is { } text:
                _arriving.Append(_text.Insert(text.Slot, text.Marked));
                break;
            case "score":
                Scores = [.. arguments.Split(' ').Select(ReadScore)];
                break;
            case "chosen" or "expanded":
                CountMove(seat: first, node: Split(rest).Number, isExpanded: verb == "expanded");
                break;
            case "withdrawn":
                _open.Remove(first);
                break;
            case "ask":
                _open[first] = new StoryChoice(first, Split(rest).Number, Split(rest).Text);
                break;
            case "turn":
                Latest = _arriving.ToString();
                _arriving.Clear();
                break;
            case var _ when _open.TryGetValue(first, out var choice):
                Describe(choice, verb, rest);
                break;
        }
    }

    private void CountMove(int seat, int node, bool isExpanded)
    {
        bool wasOpen = _open.Remove(node);
        if (wasOpen && seat == Seat)
        {
            _ownMoves++;
        }

        if (isExpanded)
        {
            Moves++;
            MovesSinceAnotherPlayer++;
        }

        if (seat != Seat && !IsHouse(seat))
        {
            MovesSinceAnotherPlayer = 0;
        }
    }

    private static void Describe(StoryChoice choice, string verb, string detail)
    {
        switch (verb)
        {
            case "role":
                choice.Role = Split(detail).Number;
                break;
            case "placeholder":
                choice.Placeholder = detail;
                break;
            case "place":
                choice.PathDigest = detail;
                break;
            case "input":
                choice.Variable = detail;
                break;
            case "option":
                choice.Offered.Add(new StoryOption(Split(detail).Number, Split(detail).Text));
                break;
        }
    }
}

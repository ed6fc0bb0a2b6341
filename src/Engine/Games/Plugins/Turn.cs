using System.Text;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.Engine.Games.Plugins;

/// <summary>
/// All that a plug-in's rules did in one call, and where they then stood. The table sees none of it until the call has
/// ended well, so rules that throw or hang halfway leave nothing behind.
/// </summary>
/// <param name="players">How many seats there are.</param>
/// <param name="isSealed">Whether an earlier draw is still sealed.</param>
internal sealed class Turn(int players, bool isSealed) : IReferee
{
    public const int MaxLines = 1000;

    // This leaves room on a line for the envelope and our own verb.
    public const int MaxLineBytes = 3900;

    private readonly List<(int Seat, TableEvent.GameLine Line)> _lines = [];
    private (string Purpose, bool IsSealed)? _draw;
    private int? _unsealsAfterLines;
    private string? _failure;

    public Refusal? Refusal { get; private set; }

    public IReadOnlyList<int> Awaited { get; private set; } = [];

    public bool IsOver { get; private set; }

    public string Result { get; private set; } = "";

    /// <summary>Whether a draw is sealed once this turn's has been taken.</summary>
    public bool LeavesSealed => _draw?.IsSealed ?? IsStillSealed;

    public bool IsDrawOwed => _draw is not null;

    int IReferee.DrawsLeft => throw new NotSupportedException();

    private bool IsStillSealed => isSealed && _unsealsAfterLines is null;

    private bool HasActed => _lines.Count > 0 || IsDrawOwed || _unsealsAfterLines is not null || _failure is not null;

    public void Tell(TableEvent.GameLine line) => Add(Match.Everyone, line);

    public void Tell(int seat, TableEvent.GameLine line)
    {
        Require(IsSeat(seat), $"there is no seat {seat} to tell");
        Add(seat, line);
    }

    public void Draw(string purpose, bool isSealed = false)
    {
        Require(!IsDrawOwed, "a game may ask for one draw at a time");

        // A player cannot tell that a draw is due while the play before it rests on a secret.
        Require(!IsStillSealed, "a sealed draw must be unsealed before the next one");
        Require(purpose.Length > 0, "a draw needs a purpose");
        _draw = (Checked(purpose), isSealed);
    }

    public void Unseal()
    {
        Require(!IsDrawOwed, "Unseal comes before Draw");
        _unsealsAfterLines ??= _lines.Count;
    }

    public void Fail(string reason) => _failure ??= WireText.Excerpt($"the game gave up: {reason}", 500).TrimEnd(' ');

    void IReferee.Accept() => throw new NotSupportedException();

    /// <summary>Notes how the call ended, and where the rules stand.</summary>
    public void End(IRules rules, Refusal? refusal)
    {
        if (refusal is not null)
        {
            Require(!HasActed, "a move was refused after the referee had been called");
            string code = Names.IsValid(refusal.Code) ? refusal.Code : ErrorCodes.IllegalMove;
            Refusal = new Refusal(code, WireText.Excerpt(refusal.Text, 500));
            return;
        }

        IsOver = rules.IsOver;
        if (IsOver)
        {
            Result = Checked(new PlainResult(SeatsIn(rules.Winners), rules.Result).ToString());
        }
        else if (!IsDrawOwed && _failure is null)
        {
            Awaited = SeatsIn(rules.Awaited);
            Require(Awaited.Count > 0, "the game is not over, yet it waits for no move and no draw");
        }
    }

    public bool IsSameAs(Turn other)
    {
        bool saidTheSame = _lines.SequenceEqual(other._lines) && Refusal == other.Refusal && _failure == other._failure;
        bool askedTheSame = _draw == other._draw && _unsealsAfterLines == other._unsealsAfterLines;
        bool standsTheSame = Awaited.SequenceEqual(other.Awaited) && IsOver == other.IsOver && Result == other.Result;
        return saidTheSame && askedTheSame && standsTheSame;
    }

    public void PassOnTo(IReferee referee)
    {
        int beforeUnseal = _unsealsAfterLines ?? _lines.Count;
        Tell(_lines.Take(beforeUnseal), referee);
        if (_unsealsAfterLines is not null)
        {
            referee.Unseal();
        }

        Tell(_lines.Skip(beforeUnseal), referee);
        if (_failure is not null)
        {
            referee.Fail(_failure);
        }
        else if (_draw is { } draw)
        {
            referee.Draw(draw.Purpose, draw.IsSealed);
        }
        else if (!IsOver)
        {
            referee.Tell(new PlainLine.Awaiting(Awaited).Wire);
        }
    }

    private static void Tell(IEnumerable<(int Seat, TableEvent.GameLine Line)> lines, IReferee referee)
    {
        foreach (var (seat, line) in lines)
        {
            if (seat == Match.Everyone)
            {
                referee.Tell(new PlainLine.Told(line, IsPrivate: false).Wire);
            }
            else
            {
                referee.Tell(seat, new PlainLine.Told(line, IsPrivate: true).Wire);
            }
        }
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    private static string Checked(string text)
    {
        Require(WireText.IsClean(text), "text cannot hold control characters, or start or end with a space");
        Require(Encoding.UTF8.GetByteCount(text) <= MaxLineBytes, $"a line may hold at most {MaxLineBytes} bytes");
        return text;
    }

    private bool IsSeat(int seat) => seat >= 1 && seat <= players;

    private int[] SeatsIn(IEnumerable<int> seats)
    {
        int[] distinct = [.. seats.Distinct().Order()];
        Require(Array.TrueForAll(distinct, IsSeat), $"seats run from 1 to {players}");
        return distinct;
    }

    private void Add(int seat, TableEvent.GameLine line)
    {
        Require(_lines.Count < MaxLines, $"one move or draw may give at most {MaxLines} lines");
        Require(Names.IsValid(line.Verb), $"a line's verb is {Names.Rule}");
        Checked(line.ToString());
        _lines.Add((seat, line));
    }
}

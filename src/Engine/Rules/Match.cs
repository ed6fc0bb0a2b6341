using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>
/// Runs one game's rules. A live table and the verifier both play through this, so they cannot disagree.
/// </summary>
/// <param name="rules">The game.</param>
/// <param name="tell">Gets each line with its seat, or with <see cref="Everyone"/>.</param>
/// <param name="unseal">Opens the sealed draws.</param>
internal sealed class Match(IRules rules, Action<int, TableEvent> tell, Action unseal) : IReferee
{
    public const int Everyone = 0;

    private int _moves;
    private long _moveCharacters;
    private (int Seat, string Text) _moving;

    public IRules Rules => rules;

    public (string Purpose, bool IsSealed)? Owed { get; private set; }

    public string? Failure { get; private set; }

    public int DrawsTaken { get; private set; }

    public bool IsDrawOwed => Owed is not null;

    public int DrawsLeft => TableLimits.Draws - DrawsTaken - (IsDrawOwed ? 1 : 0);

    private bool IsAtLimit =>
        DrawsLeft == 0 || _moves == TableLimits.Moves || _moveCharacters > TableLimits.MoveCharacters;

    public void Start() => rules.Start(this);

    public Refusal? Apply(int seat, Move move)
    {
        _moving = (seat, move.ToString());
        if (Encoding.UTF8.GetByteCount(_moving.Text) > TableLimits.MoveBytes)
        {
            return new Refusal(ErrorCodes.TooLong, $"a move may hold at most {TableLimits.MoveBytes} bytes");
        }

        if (IsAtLimit)
        {
            return TableLimits.Reached;
        }

        var refusal = rules.Apply(seat, move, this);
        if (refusal is null)
        {
            _moves++;
            _moveCharacters += _moving.Text.Length;
        }

        return refusal;
    }

    public void TakeDraw(DrawRandom random)
    {
        Owed = null;
        DrawsTaken++;
        rules.TakeDraw(random, this);
    }

    public void Tell(TableEvent.GameLine line) => tell(Everyone, line);

    public void Tell(int seat, TableEvent.GameLine line)
    {
        // Seat 0 would mean everyone, and give a secret away.
        ArgumentOutOfRangeException.ThrowIfLessThan(seat, 1);
        tell(seat, line);
    }

    public void Accept() => tell(_moving.Seat, new TableEvent.Accepted(_moving.Text));

    public void Draw(string purpose, bool isSealed = false)
    {
        if (IsDrawOwed)
        {
            throw new InvalidOperationException("A game may ask for one draw at a time.");
        }

        if (DrawsLeft == 0)
        {
            Fail($"the game needs more than the table's {TableLimits.Draws} draws");
            return;
        }

        Owed = (purpose, isSealed);
    }

    public void Unseal() => unseal();

    public void Fail(string reason) => Failure ??= reason;
}

using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Checking.Games;

/// <summary>
/// Plays the game alongside the table, with the same rules. A subclass reads each move off the lines; the rules then
/// say which lines must follow. Behind a sealed draw the lines wait, and no draw or result passes until all are proved.
/// </summary>
internal abstract class Shadow(TableObserver table, Ruleset ruleset) : GameProof
{
    private readonly Queue<TableEvent> _unproved = new();
    private readonly Queue<TableEvent> _due = new();
    private Match? _match;
    private int _drawsBegun;
    private bool _awaitsUnseal;

    public override bool? SealsThisDraw => _match!.Owed!.Value.IsSealed;

    protected TableObserver Table => table;

    /// <summary>Null before the game's first line.</summary>
    protected IRules? Rules => _match?.Rules;

    /// <summary>The lines that are not proved yet, oldest first.</summary>
    protected IEnumerable<TableEvent> Unproved => _unproved;

    public override void See(TableEvent line)
    {
        _unproved.Enqueue(line);
        Prove();
        if (line is TableEvent.Draw or TableEvent.Result && _unproved.Count > 0)
        {
            throw new ServerFraudException($"it sent {Quote(line)} before the play that leads to it could be proved");
        }
    }

    public override void AwaitUnseal() => _awaitsUnseal = true;

    public override void TakeDraw(DrawRandom random)
    {
        _awaitsUnseal = false;
        _match!.TakeDraw(random);
        BeginOwedDraw();
        Prove();
    }

    /// <summary>The move that this line is the first sign of, or null if it shows none.</summary>
    protected abstract (int Seat, string Move)? MoveShownBy(TableEvent line);

    /// <summary>Whether the move behind this line can be read only from a later one, which has not come.</summary>
    protected virtual bool IsStillHidden(TableEvent line) => false;

    /// <summary>What each player chose in the lobby, as the game's first line shows it.</summary>
    protected virtual IReadOnlyList<Terms> OptionsShownBy(TableEvent first) =>
        [.. Enumerable.Repeat(Terms.Empty, table.Size)];

    protected virtual string Complain(TableEvent line, TableEvent? due) =>
        $"it sent {Quote(line)} where the game gives {Quote(due)}";

    private void Prove()
    {
        while (!_awaitsUnseal && _unproved.TryPeek(out var line))
        {
            var match = _match ?? Start(line);
            if (_due.Count == 0)
            {
                if (IsStillHidden(line))
                {
                    return;
                }

                Explain(line, match);
            }

            _due.TryDequeue(out var due);
            if (due != line)
            {
                throw new ServerFraudException(Complain(line, due));
            }

            _unproved.Dequeue();
        }
    }

    private Match Start(TableEvent first)
    {
        var options = OptionsShownBy(first);
        var rules = ruleset.Definition.CreateRules(new MatchSetup(table.Game, table.Seed!, options));
        ThrowIf(!rules.Ok || options.Count != table.Size, $"the game cannot begin with {Quote(first)}");
        _match = new Match(rules.Value!, Expect, () => { });
        _match.Start();
        BeginOwedDraw();
        return _match;
    }

    /// <summary>Nothing is due, so the line must come from a move, or from the game's end.</summary>
    private void Explain(TableEvent line, Match match)
    {
        if (line is TableEvent.Result && (match.Rules.IsOver || ruleset.Kind!.Absence == Absence.EndsGame))
        {
            _due.Enqueue(new TableEvent.Result(match.Rules.Result));
            return;
        }

        if (MoveShownBy(line) is not var (seat, text))
        {
            return;
        }

        bool isLegal =
            seat >= 1
            && seat <= table.Size
            && TableCommandParser.Parse(text).Value is Move move
            && match.Apply(seat, move) is null;
        ThrowIf(!isLegal, $"it sent {Quote(line)}, which no legal move gives");
        BeginOwedDraw();
    }

    private void Expect(int seat, TableEvent line)
    {
        if (seat == Match.Everyone || seat == table.Seat)
        {
            _due.Enqueue(line);
        }
    }

    private void BeginOwedDraw()
    {
        if (_match!.Owed is { } owed && _drawsBegun == _match.DrawsTaken)
        {
            _drawsBegun++;
            _due.Enqueue(new TableEvent.Draw(_drawsBegun, owed.Purpose));
        }
    }
}

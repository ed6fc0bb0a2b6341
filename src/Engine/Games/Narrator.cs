using Fairdice.Engine.Rules;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Telling;
using Fairdice.Protocol;

namespace Fairdice.Engine.Games;

/// <summary>Tells a table in plain words, for people on telnet and in <c>fairdice play</c>.</summary>
internal sealed class Narrator(string game)
{
    private readonly TableObserver _table = new(game, GameCatalog.Find);
    private TrayNarration? _tray;
    private bool _isFinished;

    public TableObserver Table => _table;

    /// <summary>Takes the next line, and gives what to show for it, free of control characters.</summary>
    public List<string> Tell(TableEvent line)
    {
        _table.See(line);
        if (TrayTerms.AreIn(_table.Terms))
        {
            return (_tray ??= new TrayNarration(game)).Tell(line);
        }

        var told = new List<string>();
        if (Describe(line) is { } common)
        {
            told.Add(WireText.Clean(common));
        }

        _isFinished |= line is TableEvent.Finish;
        told.AddRange(_table.View?.Narrate(line).Select(WireText.Clean) ?? []);
        return told;
    }

    private string? Describe(TableEvent line) =>
        line switch
        {
            TableEvent.JoinAnswered { Admitted: false } => "You did not get a seat.",
            TableEvent.Id { Seat: 0 } => "You are a spectator now.",
            TableEvent.Id id => $"You have seat {id.Seat} at {game}.",
            TableEvent.Size size => size.Players == 1
                ? "The table starts with 1 player."
                : $"The table starts with {size.Players} players.",
            TableEvent.Outcome outcome when _table.Terms["modulo"] is { } modulo && Hex.IsHex(modulo) =>
                $"The die shows {Hex.ToNumber(outcome.Hex) + 1} of {Hex.ToNumber(modulo)}.",
            TableEvent.Said said => $"<{_table.NameOf(said.Seat)}> {said.Text}",
            TableEvent.StandIn standIn => $"The house moves for {_table.NameOf(standIn.Seat)}.",
            TableEvent.Left left => $"{_table.NameOf(left.Seat)} has left.",
            TableEvent.Finish { Verdict: Verdict.Fair } => "The game is over, and it was fair.",
            TableEvent.Finish finish =>
                $"The game {(finish.Verdict == Verdict.Fraud ? "ended in fraud" : "failed")}: {finish.Reason}.",
            TableEvent.ReceiptId id => $"Its receipt is {id.Value}.",
            TableEvent.Closing when !_isFinished =>
                "The table has let you go: it started without you, or you were away too long.",
            _ => null,
        };
}

using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;

namespace Fairdice.ClientLib.Checking.Games;

/// <summary>
/// A round is proved when its deal is unsealed. Each hidden card is then read from the turn's <c>played</c>.
/// </summary>
internal sealed class Take5Shadow(TableObserver table, Ruleset ruleset) : Shadow(table, ruleset)
{
    public static readonly string[] Verbs =
    [
        "deal",
        "board",
        "card",
        "chosen",
        "played",
        "choosing",
        "stack",
        "taken",
        "placed",
        "scores",
        "blind",
        "shuffle",
        "fingerprint",
        "passing",
        "late",
        "faceup",
        "audited",
    ];

    private Take5Line.Played? NextPlayed =>
        Unproved.Select(Take5Parser.ReadLine).OfType<Take5Line.Played>().FirstOrDefault();

    protected override bool IsStillHidden(TableEvent line) =>
        line is TableEvent.GameLine { Verb: "chosen" } && NextPlayed is null;

    protected override (int Seat, string Move)? MoveShownBy(TableEvent line)
    {
        if (line is TableEvent.Accepted own)
        {
            return (Table.Seat, own.Message);
        }

        return Take5Parser.ReadLine(line) switch
        {
            Take5Line.Chosen { Seat: var seat } => (seat, $"card {FacePlayedBy(seat)}"),
            Take5Line.Taken taken => (taken.Seat, $"stack {taken.Stack}"),
            _ => null,
        };
    }

    private int FacePlayedBy(int seat) => NextPlayed!.Cards.FirstOrDefault(card => card.Seat == seat).Face;
}

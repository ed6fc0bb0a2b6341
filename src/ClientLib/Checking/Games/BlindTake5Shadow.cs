using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5;
using Fairdice.Engine.Take5.Blind;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Checking.Games;

/// <summary>
/// Every move of a blind game is public, so each line is proved as it comes. The player is shown an ordinary game: its
/// hand in place of the steps that dealt it.
/// </summary>
internal sealed class BlindTake5Shadow(TableObserver table, Ruleset ruleset, Intent intent, SecretSource root)
    : Shadow(table, ruleset)
{
    private BlindPlayer? _player;
    private bool _isDealUntold;

    /// <summary>Null until the game has begun.</summary>
    public override BlindPlayer? BlindPlayer =>
        _player ??= Rules is BlindTake5Rules rules ? new BlindPlayer(rules, Table.Seat, root, Table.Seed!) : null;

    public override void See(TableEvent line)
    {
        base.See(line);
        if (OwnStepIn(line) is not { } step)
        {
            return;
        }

        // The rules have checked the signature against the key in the commitment, so the key is all that can be false.
        string[] words = step.Split(' ');
        ThrowIf(words[0] == "commit" && words[1] != BlindPlayer!.SigningKey, "it gave this player's seat another key");
        ThrowIf(
            words[0] == "seal" && !intent.Claim(sent => sent == $"{BlindTake5Rules.StepVerb} {step}"),
            "it played a card that it had refused"
        );
    }

    public override IEnumerable<TableEvent> Retell(TableEvent line)
    {
        _isDealUntold |= line is TableEvent.GameLine { Verb: "shuffle" };
        switch (line)
        {
            case TableEvent.GameLine { Verb: BlindTake5Rules.StepVerb }:
                bool isOwnSeal = OwnStepIn(line)?.StartsWith("seal ", StringComparison.Ordinal) == true;
                return isOwnSeal ? [new TableEvent.Accepted($"card {BlindPlayer!.SealedFace}")] : [];
            case TableEvent.GameLine { Verb: "board" } when _isDealUntold && !BlindPlayer!.HasLeft:
                _isDealUntold = false;
                return BlindPlayer.Hand is { } hand ? [new Take5Line.Dealt(hand).ToEvent(), line] : [line];
            case TableEvent.GameLine { Verb: "card" } when BlindPlayer!.Hand is null:
                return [];
            case TableEvent.StandIn standIn when standIn.Seat == Table.Seat && BlindPlayer?.IsChoosingStack != true:
                // It leads to `late`, and then the move is still this client's own.
                return [];
            case TableEvent.GameLine { Verb: "taken" }
                when BlindPlayer!.HasLeft && Table.View is Take5View { MustTakeStack: true }:
                return [new TableEvent.StandIn(Table.Seat), line];
            default:
                return [line];
        }
    }

    protected override (int Seat, string Move)? MoveShownBy(TableEvent line)
    {
        if (StepIn(line) is var (seat, step))
        {
            return (seat, $"{BlindTake5Rules.StepVerb} {step}");
        }

        return Take5Parser.ReadLine(line) switch
        {
            Take5Line.Late late => (late.Seat, "late"),
            Take5Line.Taken taken => (taken.Seat, $"stack {taken.Stack}"),
            _ => null,
        };
    }

    private static (int Seat, string Step)? StepIn(TableEvent line) =>
        line is TableEvent.GameLine { Verb: BlindTake5Rules.StepVerb } told
        && told.Arguments.Split(' ', 2) is [var seat, var step]
            ? (Decimals.Read(seat) ?? 0, step)
            : null;

    private string? OwnStepIn(TableEvent line) => StepIn(line) is var (seat, step) && seat == Table.Seat ? step : null;
}

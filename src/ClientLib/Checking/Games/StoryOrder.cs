using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using static Fairdice.ClientLib.ServerFraudException;

namespace Fairdice.ClientLib.Checking.Games;

/// <summary>
/// A secret choice can stay hidden across many draws, so a story cannot be played alongside. What a draw depends on is
/// still plain: it belongs to the moves that were just expanded, and its purpose counts them. The receipt proves the
/// rest.
/// </summary>
internal sealed class StoryOrder(bool goesOnFromAnother) : GameProof
{
    public static readonly string[] Verbs =
    [
        .. "key chosen expanded answered signed text score withdrawn".Split(' '),
        .. "ask role placeholder place option input turn".Split(' '),
    ];

    // An earlier story's moves count too, and only the first draw tells how many those were.
    private int? _earlierMoves = goesOnFromAnother ? null : 0;
    private int _expanded;
    private bool _mayDraw = true;
    private bool _isDrawing;

    public override bool? SealsThisDraw => false;

    public override void See(TableEvent line)
    {
        if (line is TableEvent.Draw draw)
        {
            Begin(draw);
            return;
        }

        string? verb = (line as TableEvent.GameLine)?.Verb;
        bool isHeldMove = line is TableEvent.Accepted || verb == "chosen";
        ThrowIf(_isDrawing && !isHeldMove, $"it sent {Quote(line)} after the draw that should depend on it had begun");
        if (verb == "expanded")
        {
            _expanded++;
            _mayDraw = true;
        }
        else if (verb is not ("key" or "answered" or "signed"))
        {
            _mayDraw = false;
        }
    }

    public override void TakeDraw(DrawRandom random) => _isDrawing = false;

    private void Begin(TableEvent.Draw draw)
    {
        _earlierMoves ??= Math.Max(0, Decimals.Read(draw.Purpose.Split(' ')[^1]) - _expanded ?? 0);
        ThrowIf(
            !_mayDraw || draw.Purpose != $"story {_earlierMoves + _expanded}",
            $"it began {Quote(draw)} without showing the move that the draw is for"
        );
        _mayDraw = false;
        _isDrawing = true;
    }
}

using Fairdice.Engine.Fairness;
using Fairdice.Engine.Story.Evaluation;
using Fairdice.Engine.Story.Language;

namespace Fairdice.Engine.Story;

/// <summary>
/// Plays a grammar at random, the same way every time, to catch a runaway before anyone sits down to it.
/// </summary>
internal static class Trial
{
    private const int Plays = 8;
    private const int MovesPerPlay = 100;

    // Keeps a trial of a heavy but sound grammar to a fraction of a second.
    private const int Work = 500_000;

    public static string? FindFailure(Grammar grammar)
    {
        var random = new DrawRandom(Convert.FromHexString(grammar.Source.Hash));
        long workLeft = Work;
        for (int play = 0; play < Plays && workLeft > 0; play++)
        {
            var tale = new Tale(grammar, [.. grammar.Sliders.Select(slider => slider.Default)]);
            while (GoesOn(tale, workLeft))
            {
                Advance(tale, random);
            }

            if (tale.Failure is { } failure)
            {
                return $"{failure}, in a trial play after {tale.Moves} move{(tale.Moves == 1 ? "" : "s")}";
            }

            workLeft -= WorkOf(tale);
        }

        return null;
    }

    /// <summary>Takes the draw that is needed, or else any option of the oldest open choice.</summary>
    public static void Advance(Tale tale, DrawRandom random)
    {
        if (tale.NeedsDraw)
        {
            tale.TakeDraw(random);
            return;
        }

        var offer = tale.Open.All.First();
        if (offer.Options.Count == 0)
        {
            tale.Decide(new Decision(offer.Node, 1, "word", null));
            return;
        }

        int option = offer.Options[random.Below(offer.Options.Count)].Number;
        tale.Decide(new Decision(offer.Node, option, null, null));
    }

    private static bool GoesOn(Tale tale, long workLeft)
    {
        bool isOver = tale.Failure is not null || tale.IsFinished;
        bool mayMove = tale.Moves < MovesPerPlay && WorkOf(tale) < workLeft;
        return !isOver && (tale.NeedsDraw || mayMove);
    }

    private static long WorkOf(Tale tale) => tale.Budget.Steps.Spent + (tale.Budget.Characters.Spent / 8);
}

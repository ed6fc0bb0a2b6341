using Fairdice.Engine.Fairness;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>
/// The current move's draw. A move starts without one, and the first step that needs it is abandoned and later run
/// again. So every step must ask for chance before it changes anything.
/// </summary>
internal sealed class Chance
{
    public const long Words = 1L << 32;

    public DrawRandom? Draw { get; set; }

    public long Uses { get; private set; }

    public long Below(long bound)
    {
        long value = (Draw ?? throw new DrawNeededException()).Below(bound);
        Uses++;
        return value;
    }

    /// <summary>A certainty needs no draw.</summary>
    public bool Happens(double probability) =>
        probability >= 1 || (probability > 0 && Below(Words) < probability * Words);
}

/// <summary>Unwinds a step from within an expression or a label, at most once a move.</summary>
internal sealed class DrawNeededException : Exception;

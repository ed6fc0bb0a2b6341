namespace Fairdice.Engine.Notation.Odds;

/// <summary>
/// Gives up on working odds out exactly once that would take more than a few seconds, or much memory.
/// </summary>
internal sealed class Effort
{
    private const int MostValues = 2_000_000;

    private long _stepsLeft = 60_000_000;

    public static void Hold(int values)
    {
        if (values > MostValues)
        {
            throw new NotSupportedException("it has too many totals to list");
        }
    }

    public void Spend(long steps)
    {
        _stepsLeft -= steps;
        if (_stepsLeft < 0)
        {
            throw new NotSupportedException("it has too many cases to count");
        }
    }
}

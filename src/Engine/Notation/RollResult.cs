using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>One result of a roll.</summary>
/// <param name="Formula">What gave it, in canonical form.</param>
/// <param name="Value">The total, or the first number of a list.</param>
/// <param name="Detail">Each die, as in <c>[17, (3)] + 4</c>. It holds none of the roller's words.</param>
/// <param name="IsList">Whether it is a shuffle or a pick, whose detail is the result.</param>
internal sealed record RollResult(string Formula, long Value, string Detail, bool IsList)
{
    /// <summary>For people: <c>[17, (3)] + 4 = 21</c>, or just <c>17</c> where there is nothing to add up.</summary>
    public string Shown
    {
        get
        {
            string total = Decimals.Write(Value);
            if (Detail == $"[{total}]")
            {
                return total;
            }

            return IsList ? Detail : $"{Detail} = {total}";
        }
    }
}

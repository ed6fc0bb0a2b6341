using System.Numerics;
using Fairdice.Engine.Blind;

namespace Fairdice.ClientLib.Tests.Blind;

/// <summary>Ways for a holder to cheat, and how each must end. The words of a pass are its verb, a position and points.</summary>
internal static class Forgeries
{
    private const string OffCurve = "fraud bob (seat 2) passed a point that is off the curve or of low order";
    private const string FalseMix = "fraud bob (seat 2) made a false mix pass";
    private const string FalseLock = "fraud bob (seat 2) made a false lock pass";

    private static readonly string Twist = "02".PadRight(64, '0');
    private static readonly string OfOrderFour = "01".PadRight(64, '0');
    private static readonly string Other = "09".PadRight(64, '0');

    public static Forgery FalseKey { get; } = Change("keys", words => words[1] = $"1:{Other}");

    public static Dictionary<string, (Forgery Forge, string Ending)> All { get; } =
        new()
        {
            ["cards swapped in the mix"] = (Change("mix", Swap), FalseMix),
            ["cards swapped in the lock"] = (Change("lock", Swap), FalseLock),
            ["a doubled card"] = (Change("mix", words => words[2] = words[3]), FalseMix),
            ["a doubled card that shows only in the next pass"] = (
                Change("mix", words => words[2] = Disguise(words[3])),
                FalseMix
            ),
            ["a card of its own making"] = (Change("mix", words => words[2] = Other), FalseMix),
            ["an undealt card spoiled"] = (Change("lock", words => words[^1] = Other), FalseLock),
            ["a point on the twist"] = (Change("mix", words => words[2] = Twist), OffCurve),
            ["a point of low order"] = (Change("lock", words => words[2] = OfOrderFour), OffCurve),
            ["a false key for another's card"] = (FalseKey, "fraud bob (seat 2) gave a false key for position 1"),
            ["a false key for a stack"] = (
                Change("keys", words => words[^1] = $"10:{Other}"),
                "fraud bob (seat 2) gave a false key for position 10"
            ),
            ["a key that is not the sealed one"] = (
                Change("show", words => words[1] = $"3:{Other}"),
                "fraud bob (seat 2) showed another card than the one that it sealed"
            ),
            ["another card than the sealed one"] = (
                ShowOther,
                "fraud bob (seat 2) showed another card than the one that it sealed"
            ),
            ["another secret"] = (
                Change("open", words => words[1] = Other),
                "fraud bob (seat 2) opened a secret that does not match its digest"
            ),
            ["a doubt over a sound hand"] = (
                (step, holder) => Is(step, "seal") ? holder.Doubt().Text : step,
                "fraud bob (seat 2) stopped the round over a hand that was sound"
            ),
            ["a refusal to pass"] = (Withhold("lock"), "fail bob (seat 2) did not do its part of the deal in time"),
            ["a refusal to choose"] = (Withhold("seal"), "fail bob (seat 2) did not choose a card in time"),
            ["a refusal to show"] = (
                Withhold("show"),
                "fail bob (seat 2) did not show the card that it sealed in time"
            ),
            ["a refusal to open"] = (Withhold("open"), "fail bob (seat 2) did not open its secret in time"),
            ["a false key and a refusal to open"] = (
                (step, holder) => Is(step, "open") ? null : FalseKey(step, holder),
                "fail bob (seat 2) did not open its secret in time"
            ),
        };

    private static bool Is(string step, string verb) => step.Split(' ')[0] == verb;

    private static Forgery Withhold(string verb) => (step, _) => Is(step, verb) ? null : step;

    private static Forgery Change(string verb, Action<string[]> change) =>
        (step, _) =>
        {
            string[] words = step.Split(' ');
            if (words[0] == verb)
            {
                change(words);
            }

            return string.Join(' ', words);
        };

    private static void Swap(string[] words) => (words[2], words[4]) = (words[4], words[2]);

    // Bob holds the positions 3 and 4.
    private static string ShowOther(string step, BlindHolder holder) =>
        Is(step, "show") ? holder.Show(step[5] == '3' ? 4 : 3).Text : step;

    /// <summary>Adds the point of order two, which turns u into 1/u.</summary>
    private static string Disguise(string point)
    {
        var prime = (BigInteger.One << 255) - 19;
        var inverse = BigInteger.ModPow(new BigInteger(Convert.FromHexString(point)), prime - 2, prime);
        return Convert.ToHexString(inverse.ToByteArray(isUnsigned: true)).PadRight(64, '0');
    }
}

using Fairdice.Engine.Fairness;

namespace Fairdice.ClientLib.Checking;

/// <summary>Stands for a whole sequence of lines in constant space. The empty sequence is the empty string.</summary>
internal static class RunningHash
{
    public static string Add(string hash, string line) => Convert.ToBase64String(Sha256Text.Hash(hash + " ", line));

    public static string Of(IEnumerable<string> lines) => lines.Aggregate("", Add);
}

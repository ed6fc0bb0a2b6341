using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Receipts;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>One game as a server shows it to Alice at the table t1, whatever her client answers.</summary>
/// <param name="Asked">The words with which she made the table, with <c>rules=</c> first.</param>
/// <param name="Root">What her secrets follow from, in the JavaScript client's way.</param>
/// <param name="Steps">The table's messages after <c>&lt; </c>, and what she types after <c>&gt; </c>.</param>
/// <param name="File">The receipt, which is sent after the steps. Null if it is withheld.</param>
internal sealed record Script(string Asked, byte[] Root, IReadOnlyList<string> Steps, byte[]? File)
{
    public static SigningKey ServerKey { get; } = new(new byte[32]);

    public Receipt Receipt => ReceiptFile.Read(File).Receipt;

    public IEnumerable<string> AllSteps =>
        File is null
            ? Steps
            : [.. Steps, .. WireText.Base64Parts(File).Select(part => $"< receipt part {part}"), "< receipt end"];

    /// <summary>The root from which the C# client derives the same usertexts.</summary>
    public static byte[] Extract(byte[] root) =>
        System.Security.Cryptography.HKDF.Extract(System.Security.Cryptography.HashAlgorithmName.SHA256, root);

    public int IndexOf(string start) =>
        Steps.ToList().FindIndex(step => step.StartsWith($"< {start}", StringComparison.Ordinal)) is >= 0 and var index
            ? index
            : throw new ArgumentException($"No line starts with `{start}`.", nameof(start));

    /// <summary>Replaces the first line that starts so with any number of lines.</summary>
    public Script Rewrite(string start, Func<string, IEnumerable<string>> change)
    {
        int index = IndexOf(start);
        var changed = change(Steps[index][2..]).Select(line => $"< {line}");
        return this with { Steps = [.. Steps.Take(index), .. changed, .. Steps.Skip(index + 1)] };
    }

    public Script Replace(string start, params string[] lines) => Rewrite(start, _ => lines);

    public Script After(string start, params string[] lines) => Rewrite(start, line => [line, .. lines]);

    /// <summary>Changes the receipt, and signs it again.</summary>
    public Script Forge(Func<Receipt, Receipt> change) =>
        this with
        {
            File = ReceiptFile.Sign(change(Receipt), ServerKey),
        };
}

/// <summary>How a client came out of a script.</summary>
/// <param name="Ending">One of <see cref="Endings"/>.</param>
/// <param name="Message">What it said of a lie or a failure.</param>
/// <param name="Sent">Its messages, each with the index of the step that it followed.</param>
/// <param name="StoppedAt">The index of the last step that it took.</param>
internal sealed record Outcome(string Ending, string Message, IReadOnlyList<SentLine> Sent, int StoppedAt)
{
    public IEnumerable<SentLine> Reveals => Sent.Where(sent => sent.Line.Split(' ')[0] is "share" or "usertext");
}

internal sealed record SentLine(int Step, string Line);

internal static class Endings
{
    public const string Fair = "fair";

    /// <summary>All that the client can check has passed, which at a story in JavaScript is not everything.</summary>
    public const string FairInPart = "fair in part";
    public const string Fraud = "fraud";

    /// <summary>The table failed, the client left, or it is still waiting.</summary>
    public const string NotShownFair = "not shown to be fair";
    public const string Crash = "crash";
}

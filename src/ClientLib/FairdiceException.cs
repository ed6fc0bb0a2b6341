using Fairdice.Protocol;

namespace Fairdice.ClientLib;

/// <summary>The server could not be reached, or a table cannot go on. Its message is one plain sentence.</summary>
public class FairdiceException : Exception
{
    internal FairdiceException(string message, Exception? cause = null)
        : base(message, cause) { }
}

/// <summary>The server refused a line, which changed nothing.</summary>
public sealed class RefusedException : FairdiceException
{
    internal RefusedException(Refusal refusal)
        : base($"The server refused ({refusal.Code}): {refusal.Text}.") => Refusal = refusal;

    /// <summary>The code and the reason.</summary>
    public Refusal Refusal { get; }
}

/// <summary>The server said what an honest one cannot. The client reveals nothing more at that table.</summary>
public sealed class ServerFraudException : FairdiceException
{
    private const int QuotedCharacters = 120;

    internal ServerFraudException(string lie)
        : base($"Fraud by the server: {WireText.Clean(lie)}.") { }

    private ServerFraudException(string message, string? evidence, string? file)
        : base(message)
    {
        Evidence = evidence;
        EvidenceFile = file;
    }

    /// <summary>
    /// The table's lines in both directions, up to the lie. Null for a lie that was told at no table.
    /// </summary>
    public string? Evidence { get; }

    /// <summary>Where <see cref="Evidence"/> was saved, if <see cref="ClientOptions.EvidenceFolder"/> is set.</summary>
    public string? EvidenceFile { get; }

    internal static ServerFraudException OfChangedKey(string address, string known, string shown, string path) =>
        new(
            $"WARNING: the server at {address} has changed its key. It was {known}, and it is now {shown}. "
                + "Someone may be posing as that server, so nothing was sent to it. "
                + $"If its operator confirms the new key, pin it once with --key, or remove the old one from {path}.",
            evidence: null,
            file: null
        );

    internal static string Quote(object? line) =>
        line is null ? "nothing" : $"`{WireText.Excerpt(line.ToString()!, QuotedCharacters)}`";

    internal static void ThrowIf(string? lie)
    {
        if (lie is not null)
        {
            throw new ServerFraudException(lie);
        }
    }

    internal static void ThrowIf(bool isLie, string lie) => ThrowIf(isLie ? lie : null);

    internal static void ThrowIfUnsound(Engine.ReceiptReport report)
    {
        if (report.IsPartial)
        {
            throw new FairdiceException(
                $"The receipt is not checked in full: {report.Checks.First(check => check.IsSkipped).Text}."
            );
        }

        if (report.Checks.FirstOrDefault(check => !check.Passed && !check.IsSkipped) is { } failed)
        {
            throw new ServerFraudException($"its receipt is unsound: {failed.Text}");
        }
    }

    internal ServerFraudException With(string evidence, string? file, string? note) =>
        new(WireText.Words(Message, note), evidence, file);
}

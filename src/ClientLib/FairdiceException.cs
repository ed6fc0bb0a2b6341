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

/// <summary>The server said something that an honest one cannot say. The client reveals nothing more at that table.</summary>
public sealed class ServerFraudException : FairdiceException
{
    internal ServerFraudException(string lie)
        : base($"Fraud by the server: {WireText.Clean(lie)}.") { }

    internal static void ThrowIf(string? lie)
    {
        if (lie is not null)
        {
            throw new ServerFraudException(lie);
        }
    }

    internal static void ThrowIf(bool isLie, string lie) => ThrowIf(isLie ? lie : null);

    internal static void ThrowIfUnsound(Engine.ReceiptReport report) =>
        ThrowIf(
            report.Checks.FirstOrDefault(check => !check.Passed) is { } failed
                ? $"its receipt is unsound: {failed.Text}"
                : null
        );
}

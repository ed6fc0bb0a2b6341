namespace Fairdice.Host.Operations;

/// <summary>
/// A problem that the person at the terminal can fix. It is shown as one sentence, with no stack trace.
/// </summary>
internal sealed class PlainException(string sentence, int exitCode = 1) : Exception(sentence)
{
    public int ExitCode => exitCode;
}

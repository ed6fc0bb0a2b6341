using System.Text;

namespace Fairdice.ClientLib;

/// <summary>
/// One client's lines, for a snapshot test: <c>&gt; </c> before those sent and <c>&lt; </c> before those received.
/// Pings are left out and passwords are masked. Session keys and secrets are not, so record against an insecure seed.
/// </summary>
/// <param name="echo">Gets each line as it is recorded.</param>
public sealed class Transcript(Action<string>? echo = null)
{
    private readonly StringBuilder _text = new();

    internal void Sent(string line) => Add("> " + line);

    internal void Received(string line) => Add("< " + line);

    /// <summary>The lines so far, each ending in LF.</summary>
    public override string ToString()
    {
        lock (_text)
        {
            return _text.ToString();
        }
    }

    private void Add(string line)
    {
        lock (_text)
        {
            _text.Append(line.TrimEnd(' ')).Append('\n');
            echo?.Invoke(line);
        }
    }
}

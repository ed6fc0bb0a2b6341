using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace Fairdice.Host.Tests.Telnet;

/// <summary>
/// A person's terminal: it negotiates as telnet does, or not at all as netcat, and keeps the rows it shows.
/// </summary>
internal sealed partial class TerminalClient(Socket socket, int? columns) : IDisposable
{
    // The server answers a timing mark only when it has sent all that came before.
    private static readonly byte[] Mark = [255, 253, 6];
    private const string MarkReply = "\u00FF\u00FB\u0006";

    private readonly StringBuilder _row = new();
    private int _cursor;

    public Socket Socket => socket;

    public int? Columns => columns;

    public bool IsClosed { get; private set; }

    /// <summary>The row that the cursor is on.</summary>
    public string Prompt => _row.ToString();

    /// <summary>Without <paramref name="columns"/> it is netcat.</summary>
    public static async Task<TerminalClient> ConnectAsync(TestServer server, int? columns)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(server.AddressOf("telnet"));
        if (columns is { } width)
        {
            await socket.SendAsync(
                Convert.FromHexString($"FFFB18FFFA1800585445524DFFF0FFFB1FFFFA1F00{width:X2}0018FFF0FFFD03FFFD01")
            );
        }

        return new TerminalClient(socket, columns);
    }

    /// <summary>Gives the rows that were finished meanwhile.</summary>
    public async Task<List<string>> TypeAsync(string line)
    {
        var echo = columns is null ? Show($"{line}\r\n") : [];
        return [.. echo, .. await PressAsync(columns is null ? $"{line}\n" : $"{line}\r")];
    }

    public async Task<List<string>> PressAsync(string keys = "")
    {
        string bytes = Encoding.Latin1.GetString(await ExchangeAsync(Encoding.UTF8.GetBytes(keys)));
        string text = new UTF8Encoding(false, true).GetString(Encoding.Latin1.GetBytes(Command().Replace(bytes, "")));
        return Show(Colour().Replace(text, ""));
    }

    /// <summary>Sends bytes, and gives those that come back before the server has caught up or closed.</summary>
    public async Task<byte[]> ExchangeAsync(params byte[] sent)
    {
        await socket.SendAsync((byte[])[.. sent, .. Mark]);
        string received = "";
        byte[] buffer = new byte[65536];
        while (!received.Contains(MarkReply, StringComparison.Ordinal) && !IsClosed)
        {
            int count = await ReceiveAsync(buffer);
            IsClosed = count == 0;
            received += Encoding.Latin1.GetString(buffer, 0, count);
        }

        return Encoding.Latin1.GetBytes(received.Replace(MarkReply, "", StringComparison.Ordinal));
    }

    /// <summary>Cuts the line, and waits until the server has dealt with that.</summary>
    public async Task DropAsync()
    {
        socket.Shutdown(SocketShutdown.Send);
        while (await ReceiveAsync(new byte[4096]) > 0) { }

        IsClosed = true;
    }

    public void Dispose() => socket.Dispose();

    [GeneratedRegex(@"\xFF(?:[\xFB-\xFE].|\xFA.*?\xFF\xF0|.)", RegexOptions.Singleline)]
    private static partial Regex Command();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colour();

    private async Task<int> ReceiveAsync(byte[] buffer)
    {
        try
        {
            return await socket.ReceiveAsync(buffer).InTime();
        }
        catch (SocketException)
        {
            return 0;
        }
    }

    private List<string> Show(string text)
    {
        var finished = new List<string>();
        foreach (char letter in text.Replace("\e[K", "\v", StringComparison.Ordinal))
        {
            switch (letter)
            {
                case '\r':
                    _cursor = 0;
                    break;
                case '\n':
                    finished.Add(Prompt.TrimEnd());
                    _row.Clear();
                    break;
                case '\v':
                    _row.Length = _cursor;
                    break;
                case '\b' or '\a':
                    break;
                default:
                    Assert.False(char.IsControl(letter), $"The control character {(int)letter} reached the screen.");
                    _row.Length = Math.Max(_row.Length, _cursor + 1);
                    _row[_cursor++] = letter;
                    break;
            }
        }

        return finished;
    }
}

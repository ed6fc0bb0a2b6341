using System.Net;
using Fairdice.Bench.Processes;
using Fairdice.Engine.Fairness;

namespace Fairdice.Bench.Memory;

/// <summary>A connection that sends while it reads, and takes errors in its stride.</summary>
internal sealed class Glutton(LineSocket link) : IDisposable
{
    private readonly Dictionary<string, string> _latest = [];

    public int Refusals { get; private set; }

    public static async Task<Glutton> ConnectAsync(IPEndPoint address) => new(await LineSocket.ConnectAsync(address));

    /// <summary>What followed some words, such as <c>receipt id</c>, when it last heard them.</summary>
    public string? Latest(string words) => _latest.GetValueOrDefault(words);

    /// <summary>Sends lines, and waits until they are all answered.</summary>
    public async Task DoAsync(params IEnumerable<string> lines)
    {
        var reading = ReadAsync();
        foreach (string[] batch in lines.Append("ping").Chunk(50))
        {
            await link.SendAsync(string.Join("\r\n", batch));
        }

        await reading;
    }

    /// <summary>
    /// Opens a table of one, in a seat that gives a secret to every draw, and gives the lines that make those draws.
    /// </summary>
    public async Task<IEnumerable<string>> SitDownToRollAsync(int draws)
    {
        await DoAsync("new rolls size=1", "join request");
        string seed = Latest("P seed")!.TrimEnd() + " ";
        var secrets = new SecretSource(new byte[SecretSource.RootBytes]);
        string Digest(int draw) => HashKind.Sha256.Digest(seed, secrets.DrawUsertext(draw));
        await DoAsync($"digest reveal {Digest(1)}");
        return Enumerable
            .Range(1, draws)
            .Select(draw => $"roll d6\r\nshare {draw} {secrets.DrawUsertext(draw)} {Digest(draw + 1)}");
    }

    public void Dispose() => link.Dispose();

    private async Task ReadAsync()
    {
        while (await link.ReadAnyAsync() is var line and not "pong")
        {
            Refusals += line.Contains("error limit", StringComparison.Ordinal) ? 1 : 0;
            foreach (string words in (string[])["welcome", "grammar stored", "receipt id", "P seed", "P result"])
            {
                if (line.IndexOf(words + " ", StringComparison.Ordinal) is >= 0 and var start)
                {
                    _latest[words] = line[(start + words.Length + 1)..];
                }
            }
        }
    }
}

using System.Security.Authentication;
using System.Text;
using Fairdice.Protocol;
using Fairdice.Protocol.Binary;

namespace Fairdice.ClientLib.Binary;

/// <summary>
/// One attempt at a query, a handshake or a rejoin. Disposing it closes any socket that did not become a session's.
/// </summary>
internal sealed class BinaryEntry : IDisposable
{
    private readonly BinaryOptions _options;
    private readonly CancellationTokenSource _timeout;
    private readonly CancellationTokenSource _cancellation;
    private readonly List<BinaryLink> _links = [];

    private BinaryEntry(BinaryOptions options, CancellationToken cancellation)
    {
        _options = options;
        _timeout = new CancellationTokenSource(options.HandshakeTime, options.Time);
        _cancellation = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _timeout.Token);
    }

    private CancellationToken Token => _cancellation.Token;

    /// <summary>
    /// A failure of the network comes out as a <see cref="FairdiceException"/> whose cause says which.
    /// </summary>
    public static async Task<T> RunAsync<T>(
        BinaryOptions options,
        Func<BinaryEntry, Task<T>> attempt,
        CancellationToken cancellation
    )
    {
        using var entry = new BinaryEntry(options, cancellation);
        try
        {
            return await attempt(entry).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new FairdiceException(
                $"{options.Server} did not answer in time.",
                new IOException("The handshake timed out.")
            );
        }
        catch (Exception problem) when (BinaryLink.IsLoss(problem) || problem is AuthenticationException)
        {
            throw new FairdiceException($"Cannot get in at {options.Server}: {problem.Message.TrimEnd('.')}.", problem);
        }
    }

    public async Task<ServerData> QueryAsync()
    {
        using var link = await OpenAsync().ConfigureAwait(false);
        await link.SendAsync([(byte)Opening.Query], Token).ConfigureAwait(false);
        byte needsPassword = await link.Reader.ByteAsync(Token).ConfigureAwait(false);
        if (needsPassword > 1)
        {
            throw new FairdiceException(
                $"{_options.Server} is not a binary door; the binary door's port is usually the text door's plus 2."
            );
        }

        string name = await link.NameAsync(Token).ConfigureAwait(false);
        byte[] version = await link.Reader.BytesAsync(6, Token).ConfigureAwait(false);
        int[] numbers = [.. version.Chunk(2).Select(pair => FieldReader.ToNumber(pair))];
        return new ServerData(name, new Version(numbers[0], numbers[1], numbers[2]), needsPassword == 1);
    }

    public async Task<BinarySession> JoinAsync(string name)
    {
        var server = await QueryAsync().ConfigureAwait(false);
        var version = BinaryVersion.Find(server.Version.ToString())
            ?? throw new FairdiceException(
                $"This client does not speak version {server.Version} of the binary protocol."
            );
        byte[] nameMessage = Text(version, name, "A name");
        var first = await OpenAsync().ConfigureAwait(false);
        await first.SendAsync([(byte)Opening.Join], Token).ConfigureAwait(false);
        if ((Admission)await first.Reader.ByteAsync(Token).ConfigureAwait(false) != Admission.Accepted)
        {
            throw new RefusedException(Refusal.Limit("the server is full or is stopping"));
        }

        int sid = await first.Reader.NumberAsync(BinaryVersion.SidBytes, Token).ConfigureAwait(false);
        var second = await PairAsync(version, sid).ConfigureAwait(false);
        bool needsPassword = await first.YesAsync(Token).ConfigureAwait(false);
        if (needsPassword)
        {
            await GivePasswordAsync(version, first).ConfigureAwait(false);
        }

        await first.SendAsync(nameMessage, Token).ConfigureAwait(false);
        _timeout.CancelAfter(Timeout.InfiniteTimeSpan);
        try
        {
            byte[] welcome = await first.Reader.BytesAsync(version.IdBytes + 1, Token).ConfigureAwait(false);
            int id = FieldReader.ToNumber(welcome.AsSpan(..^1));
            return Keep(new BinarySession(version, first, second, id, Team: welcome[^1], sid));
        }
        catch (EndOfStreamException)
        {
            throw new RefusedException(Refusal.NotAllowed("the server has no seat for this player"));
        }
    }

    public async Task<BinarySession> RejoinAsync(RejoinTicket ticket)
    {
        var version = BinaryVersion.Current;
        byte[] key = Hex.IsHex(ticket.Key, 2 * BinaryVersion.KeyBytes)
            ? Convert.FromHexString(ticket.Key)
            : throw new FairdiceException("A ticket's key has 64 hex digits.");
        var first = await OpenAsync().ConfigureAwait(false);
        await InsistAsync(first, [(byte)Opening.Rejoin], "this door takes no rejoin now").ConfigureAwait(false);
        await InsistAsync(first, new Packet(version).Id(ticket.PlayerId), "no running game holds a seat for that id")
            .ConfigureAwait(false);
        await InsistAsync(first, key, "that is not this player's key").ConfigureAwait(false);
        var second = await PairAsync(version, ticket.Sid).ConfigureAwait(false);
        return Keep(new BinarySession(version, first, second, ticket.PlayerId, ticket.Team, ticket.Sid));
    }

    public void Dispose()
    {
        _links.ForEach(link => link.Dispose());
        _cancellation.Dispose();
        _timeout.Dispose();
    }

    private static byte[] Text(BinaryVersion version, string text, string what) =>
        Encoding.UTF8.GetByteCount(text) <= byte.MaxValue
            ? new Packet(version).Text(text)
            : throw new FairdiceException($"{what} may have at most 255 bytes.");

    private async Task<BinaryLink> OpenAsync()
    {
        _links.Add(await BinaryLink.OpenAsync(_options, Token).ConfigureAwait(false));
        return _links[^1];
    }

    private async Task<BinaryLink> PairAsync(BinaryVersion version, int sid)
    {
        var second = await OpenAsync().ConfigureAwait(false);
        byte[] request = new Packet(version).Code(Opening.Pair).Number(sid, BinaryVersion.SidBytes);
        if (await second.AskAsync(request, Token).ConfigureAwait(false))
        {
            return second;
        }

        throw new RefusedException(
            Refusal.NotAllowed(
                "the second socket was not paired; it must come from the first one's address within five seconds"
            )
        );
    }

    private async Task GivePasswordAsync(BinaryVersion version, BinaryLink link)
    {
        if (_options.Password is not { } password)
        {
            throw new RefusedException(new Refusal(ErrorCodes.BadPassword, "this server needs its password"));
        }

        if (!await link.AskAsync(Text(version, password, "A password"), Token).ConfigureAwait(false))
        {
            throw new RefusedException(new Refusal(ErrorCodes.BadPassword, "that is not this server's password"));
        }
    }

    /// <summary>One step of a rejoin, which the server must say yes to.</summary>
    private async Task InsistAsync(BinaryLink link, byte[] message, string meaningOfNo)
    {
        if (!await link.AskAsync(message, Token).ConfigureAwait(false))
        {
            throw new RefusedException(new Refusal(ErrorCodes.BadKey, meaningOfNo));
        }
    }

    private BinarySession Keep(BinarySession session)
    {
        _links.Clear();
        return session;
    }
}

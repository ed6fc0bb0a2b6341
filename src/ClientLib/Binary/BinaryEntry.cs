using System.Security.Authentication;
using System.Text;
using Fairdice.Protocol;
using Fairdice.Protocol.Binary;

namespace Fairdice.ClientLib.Binary;

/// <summary>A client's two sockets, and who the server says it is.</summary>
internal sealed record BinarySession(
    BinaryVersion Version,
    BinaryLink First,
    BinaryLink Second,
    int PlayerId,
    int Team,
    int Sid
);

/// <summary>One attempt at a query, a handshake or a rejoin. Disposing it closes any socket that did not become a session's.</summary>
internal sealed class BinaryEntry : IDisposable
{
    private readonly BinaryOptions _options;
    private readonly CancellationTokenSource _timeout;
    private readonly CancellationTokenSource _cancellation;
    private readonly List<BinaryLink> _links = [];

    private BinaryEntry(BinaryOptions options, CancellationToken cancellation)
    {
        (_options, _timeout) = (options, new CancellationTokenSource(options.HandshakeTime, options.Time));
        _cancellation = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _timeout.Token);
    }

    private CancellationToken Token => _cancellation.Token;

    /// <summary>A failure of the network comes out as a <see cref="FairdiceException"/> whose cause says which.</summary>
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
        int[] numbers =
        [
            .. (await link.Reader.BytesAsync(6, Token).ConfigureAwait(false))
                .Chunk(2)
                .Select(pair => FieldReader.ToNumber(pair)),
        ];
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
        if (
            await first.YesAsync(Token).ConfigureAwait(false)
            && (
                _options.Password is null
                || !await first.AskAsync(Text(version, _options.Password, "A password"), Token).ConfigureAwait(false)
            )
        )
        {
            throw new RefusedException(
                new Refusal(
                    ErrorCodes.BadPassword,
                    _options.Password is null ? "this server needs its password" : "that is not this server's password"
                )
            );
        }

        await first.SendAsync(nameMessage, Token).ConfigureAwait(false);
        _timeout.CancelAfter(Timeout.InfiniteTimeSpan);
        try
        {
            byte[] welcome = await first.Reader.BytesAsync(version.IdBytes + 1, Token).ConfigureAwait(false);
            return Keep(
                new BinarySession(version, first, second, FieldReader.ToNumber(welcome.AsSpan(..^1)), welcome[^1], sid)
            );
        }
        catch (EndOfStreamException)
        {
            throw new RefusedException(
                Refusal.NotAllowed("the table's host said no, or the server has no room for a table")
            );
        }
    }

    public async Task<BinarySession> RejoinAsync(RejoinTicket ticket)
    {
        var version = BinaryVersion.Current;
        byte[] key = Hex.IsHex(ticket.Key, 2 * BinaryVersion.KeyBytes)
            ? Convert.FromHexString(ticket.Key)
            : throw new FairdiceException("A ticket's key has 64 hex digits.");
        var first = await OpenAsync().ConfigureAwait(false);
        string? refusal =
            !await first.AskAsync([(byte)Opening.Rejoin], Token).ConfigureAwait(false) ? "this door takes no rejoin now"
            : !await first.AskAsync(new Packet(version).Id(ticket.PlayerId), Token).ConfigureAwait(false)
                ? "no running game holds a seat for that id"
            : !await first.AskAsync(key, Token).ConfigureAwait(false) ? "that is not this player's key"
            : null;
        return refusal is null
            ? Keep(
                new BinarySession(
                    version,
                    first,
                    await PairAsync(version, ticket.Sid).ConfigureAwait(false),
                    ticket.PlayerId,
                    ticket.Team,
                    ticket.Sid
                )
            )
            : throw new RefusedException(new Refusal(ErrorCodes.BadKey, refusal));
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
        return await second
            .AskAsync(new Packet(version).Code(Opening.Pair).Number(sid, BinaryVersion.SidBytes), Token)
            .ConfigureAwait(false)
            ? second
            : throw new RefusedException(
                Refusal.NotAllowed(
                    "the second socket was not paired; it must come from the first one's address within five seconds"
                )
            );
    }

    private BinarySession Keep(BinarySession session)
    {
        _links.Clear();
        return session;
    }
}

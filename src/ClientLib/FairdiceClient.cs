using System.Security.Cryptography;
using Fairdice.ClientLib.Session;
using Fairdice.ClientLib.Tables;
using Fairdice.ClientLib.Tray;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.ClientLib;

/// <summary>One session on a Fairdice server. It reconnects by itself, and can be at many tables at once.</summary>
public sealed class FairdiceClient : IAsyncDisposable
{
    private readonly ClientContext _context;
    private readonly Connection _connection;

    private FairdiceClient(ClientOptions options)
    {
        var state = options.State ?? new ClientState(options.StateFile);
        _context = new ClientContext(options, state, new Router(options.Transcript));
        _connection = new Connection(options, _context.State, _context.Router);
    }

    /// <summary>The name that the server knows this client by.</summary>
    public string Name => _context.State.Name!;

    /// <summary>The public key that signs this server's receipts, in hex.</summary>
    public string ServerKey => _context.State.ServerKey!;

    /// <summary>
    /// The tables at which this client has an unfinished seat. After a restart from a state file, join each again to
    /// resume it.
    /// </summary>
    public IReadOnlyList<string> UnfinishedGames => _context.State.Games;

    /// <summary>The trays of which the state file says that this client is a member.</summary>
    internal IReadOnlyList<string> Trays => _context.State.Trays;

    /// <summary>Completes, with the cause, when the client has been closed or has given up.</summary>
    internal Task<Exception> Failure => _context.Router.Failure;

    /// <summary>Connects and logs in.</summary>
    /// <param name="server">Such as <c>127.0.0.1:22200</c>.</param>
    /// <param name="name">The name to play under, or null for a guest's.</param>
    /// <param name="cancellation">Stops the attempt.</param>
    /// <exception cref="FairdiceException">The server cannot be reached, or refuses the name.</exception>
    public static Task<FairdiceClient> ConnectAsync(
        string server,
        string? name,
        CancellationToken cancellation = default
    ) => ConnectAsync(new ClientOptions { Server = server, Name = name }, cancellation);

    /// <summary>Connects, and logs in or resumes the state file's session.</summary>
    /// <exception cref="FairdiceException">
    /// The server cannot be reached, or refuses the name or the password.
    /// </exception>
    public static async Task<FairdiceClient> ConnectAsync(
        ClientOptions options,
        CancellationToken cancellation = default
    )
    {
        if (options.Name is not null)
        {
            RequireName(options.Name);
        }

        if ($"{options.Secret}{options.Password}".Any(WireText.IsUnsafe))
        {
            throw new RefusedException(Refusal.Syntax("a secret or a password cannot hold control characters"));
        }

        var client = new FairdiceClient(options);
        await client._connection.OpenAsync(cancellation).ConfigureAwait(false);
        return client;
    }

    /// <summary>Opens a table, and completes when it takes players.</summary>
    public async Task<HostedTable> HostAsync(
        string game,
        TableOptions options,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Sides, 1);
        RequireName(options.RulesName);
        var channel = new HostChannel(RequireName(game), options, _context);
        channel.Start();
        await channel.WaitForAsync(channel.Opened, "it opened", cancellation).ConfigureAwait(false);
        return new HostedTable(channel);
    }

    /// <summary>
    /// Takes a committed seat, or resumes the one in the state file, and completes when the seat is held.
    /// </summary>
    /// <exception cref="RefusedException">There is no such table, it has started, or its host said no.</exception>
    public async Task<Seat> JoinAsync(
        string game,
        JoinOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var channel = StartSeat(game, options ?? new JoinOptions());
        await channel.WaitForAsync(channel.Seated, "this player had a seat", cancellation).ConfigureAwait(false);
        return new Seat(channel);
    }

    /// <summary>Lets a bot play a table from joining to the checked receipt.</summary>
    /// <exception cref="RefusedException">The bot got no seat, or made a move that is not legal.</exception>
    public async Task<TableResult> PlayAsync(string game, Bot bot, CancellationToken cancellation = default)
    {
        var seat = await JoinAsync(game, new JoinOptions { Bot = bot }, cancellation).ConfigureAwait(false);
        return await seat.WaitForResultAsync(cancellation).ConfigureAwait(false);
    }

    /// <summary>Joins a tray as a checking member, or resumes the state file's membership of it.</summary>
    /// <exception cref="RefusedException">There is no such tray, it is locked, or its maker said no.</exception>
    public Task<TrayMember> JoinTrayAsync(string game, CancellationToken cancellation = default) =>
        JoinTrayAsync(game, listener: null, cancellation);

    internal async Task<TrayMember> JoinTrayAsync(
        string game,
        Action<TableEvent>? listener,
        CancellationToken cancellation
    )
    {
        var channel = new TrayChannel(RequireName(game), _context.Made.Find(game), _context, listener);
        channel.Start();
        using (cancellation.Register(() => channel.Post(stay => stay.Abandon())))
        {
            await channel.Stay.Joined.WaitAsync(cancellation).ConfigureAwait(false);
        }

        _context.Made.Seated(game);
        return new TrayMember(channel);
    }

    /// <summary>Follows a public table from its start, as a spectator.</summary>
    public TableHandle Watch(string game)
    {
        var channel = new WatchChannel(RequireName(game), _context);
        channel.Start();
        return new TableHandle(channel);
    }

    /// <summary>Makes a house table, and gives its name. Joining it checks that it has the terms asked for.</summary>
    /// <param name="rules">Such as <c>rolls</c>.</param>
    /// <param name="options">Words such as <c>size=3 bots=2</c>, with any settings and terms.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task<string> NewTableAsync(string rules, string options = "", CancellationToken cancellation = default)
    {
        var request = new Request.New(RequireName(rules), Terms.Parse(options));
        var answer = await AskAsync([request.ToString()], line => line is ServerLine.Created, cancellation)
            .ConfigureAwait(false);
        string game = ((ServerLine.Created)answer[^1]).Game;
        _context.Made.Add(game, request.Options.With("rules", rules));
        return game;
    }

    /// <summary>Every public table, or those of one game, in the order of their names.</summary>
    public async Task<IReadOnlyList<TableListing>> ListAsync(
        string? rules = null,
        CancellationToken cancellation = default
    )
    {
        var tables = new List<TableListing>();
        string? after = null;
        do
        {
            var request = new Request.List(rules is null ? null : RequireName(rules), after);
            var page = await AskAsync([request.ToString()], line => line == ServerLine.Plain.End, cancellation)
                .ConfigureAwait(false);
            tables.AddRange(page.OfType<ServerLine.Listed>().Select(line => line.Table));
            after = page.OfType<ServerLine.More>().FirstOrDefault()?.After;
        } while (after is not null);
        return tables;
    }

    /// <summary>Fetches any receipt by its ID, unchecked. <see cref="ReceiptVerifier"/> checks it.</summary>
    public async Task<byte[]> GetReceiptAsync(string id, CancellationToken cancellation = default)
    {
        var request = new Request.AtTable(Router.Question.Game, new TableCommand.ReceiptRequest(RequireName(id)));
        var answer = await AskAsync(
                [request.ToString()],
                line => line is ServerLine.AtTable { Event: TableEvent.ReceiptEnd },
                cancellation
            )
            .ConfigureAwait(false);
        return
        [
            .. answer
                .OfType<ServerLine.AtTable>()
                .Select(line => line.Event)
                .OfType<TableEvent.ReceiptPart>()
                .SelectMany(part => Convert.FromBase64String(part.Base64)),
        ];
    }

    /// <summary>
    /// Disconnects. Seats stay on the server until their deadlines, and a state file can resume them.
    /// </summary>
    public ValueTask DisposeAsync() => _connection.DisposeAsync();

    /// <summary>
    /// Sends lines that are about no table, and gives the answer up to its last line. An <c>error</c> throws.
    /// </summary>
    internal Task<List<ServerLine>> AskAsync(
        IReadOnlyList<string> lines,
        Func<ServerLine, bool> isLast,
        CancellationToken cancellation
    ) => _context.Router.AskAsync(lines, isLast, cancellation);

    internal Task<string?> FindRulesAsync(string game, CancellationToken cancellation) =>
        RulesInquiry.AskAsync(_context.Router, RequireName(game), cancellation);

    /// <summary>Asks for a seat, or resumes one, and does not wait until it is held.</summary>
    internal Seat AskForSeat(string game, JoinOptions options) => new(StartSeat(game, options));

    private PlayerChannel StartSeat(string game, JoinOptions options)
    {
        var record = _context.State.Find(RequireName(game))
            ?? new SeatRecord(NewSecret(game)) { Asked = _context.Made.Find(game)?.ToString() };
        var channel = new PlayerChannel(game, options, record, _context);
        channel.Start();
        return channel;
    }

    private static string RequireName(string name) =>
        Names.IsValid(name)
            ? name
            : throw new RefusedException(
                Refusal.Syntax($"`{WireText.Excerpt(name)}` is not a name, which is {Names.Rule}")
            );

    private byte[] NewSecret(string game) =>
        _context.Options.InsecureSeed is { } seed
            ? Sha256Text.Hash($"{Decimals.Write(seed)} {Name} {game}")
            : RandomNumberGenerator.GetBytes(SecretSource.RootBytes);
}

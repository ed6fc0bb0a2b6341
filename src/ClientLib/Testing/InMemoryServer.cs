using Fairdice.ClientLib.Links;
using Fairdice.ClientLib.Session;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Testing;

/// <summary>
/// The real tables and house bots with no socket, disk or clock, for a bot's unit tests. Everything follows from the
/// seed, so its terms say <c>insecure=yes</c>. Its clients take their steps in a fixed order, so several bots give one
/// transcript too. It has no spectators, and its deadlines never come.
/// </summary>
public sealed class InMemoryServer : IDocuments
{
    private static readonly DateTimeOffset Now = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Lock _lock = new();
    private readonly int _seed;
    private readonly SecretSource _secrets;
    private readonly SigningKey _key;
    private readonly Lockstep _lockstep;
    private readonly Dictionary<string, Table> _tables = new(Names.Comparer);
    private readonly Dictionary<string, MemoryLink> _links = new(Names.Comparer);
    private readonly Dictionary<string, byte[]> _receipts = [];
    private readonly MemoryLedgers _ledgers = new();
    private readonly IReadOnlyList<Game> _plugins = [];
    private readonly KnownGames _games = KnownGames.Standard;
    private int _tablesMade;

    /// <summary>Makes a server whose secrets, and those of its clients, follow from a number.</summary>
    public InMemoryServer(int seed = 1)
    {
        _seed = seed;
        _secrets = new SecretSource(Sha256Text.Hash(Decimals.Write(seed)));
        _key = new SigningKey(_secrets.Bytes("signing"));
        _lockstep = new Lockstep(AllDelivered);
    }

    /// <summary>Games of your own, which the server referees and its clients check.</summary>
    public IReadOnlyList<Game> Games
    {
        get => _plugins;
        init
        {
            _plugins = value;
            _games = KnownGames.With(value);
        }
    }

    /// <summary>Published documents by kind and reference.</summary>
    internal Dictionary<(string Kind, string Reference), string> Documents { get; } = [];

    internal SigningKey Key => _key;

    /// <summary>Connects a client under a name.</summary>
    /// <param name="name">The player's name.</param>
    /// <param name="transcript">Records the client's lines.</param>
    public Task<FairdiceClient> ConnectAsync(string name, Transcript? transcript = null) =>
        FairdiceClient.ConnectAsync(
            OptionsFor(name) with
            {
                Transcript = transcript,
                Lockstep = _lockstep,
                OpenLink = _ => Task.FromResult(Open(isDirect: true)),
            }
        );

    string? IDocuments.FindDocument(string kind, string reference) => Documents.GetValueOrDefault((kind, reference));

    byte[]? IDocuments.FindReceipt(string id) => _receipts.GetValueOrDefault(id);

    internal ClientOptions OptionsFor(string name) =>
        new()
        {
            Name = name,
            InsecureSeed = _seed,
            LoadedGames = _games,
            OpenLink = _ => Task.FromResult(Open()),
        };

    internal ILink Open(bool isDirect = false)
    {
        var link = new MemoryLink(Receive) { IsDirect = isDirect };
        link.Send(new ServerLine.Hello(ServerLine.ProtocolVersion, _key.PublicKey));
        return link;
    }

    private Task AllDelivered()
    {
        lock (_lock)
        {
            return Task.WhenAll(_links.Values.Select(link => link.Delivered));
        }
    }

    private void Receive(MemoryLink link, string line)
    {
        lock (_lock)
        {
            var request = RequestParser.Parse(line, out string? game);
            if ((request.Ok ? Handle(link, request.Value) : request.Refusal) is { } refusal)
            {
                link.Send(
                    game is null
                        ? new ServerLine.Error(refusal)
                        : new ServerLine.AtTable(game, new TableEvent.Refused(refusal))
                );
            }
        }
    }

    private Refusal? Handle(MemoryLink link, Request request)
    {
        switch (request)
        {
            case Request.Login login when _links.ContainsKey(login.Name):
                return new Refusal(ErrorCodes.NameTaken, $"{login.Name} is in use");
            case Request.Login login:
                Welcome(link, login.Name);
                return null;
            case Request.Rejoin { Name: { } name }:
                Rejoin(link, name);
                return null;
            case Request.Ping:
                link.Send(ServerLine.Plain.Pong);
                return null;
            case Request.List list:
                link.Send(
                    _tables
                        .Values.Select(table => table.Listing)
                        .OfType<TableListing>()
                        .Where(table => (list.Rules ?? table.Terms["rules"]) == table.Terms["rules"])
                        .Select(table => (ServerLine)new ServerLine.Listed(table))
                        .Append(ServerLine.Plain.End)
                );
                return null;
            case Request.New house:
                return OpenHouse(link, house);
            case Request.AtTable { Game: { } game, Command: TableCommand.ReceiptRequest ask }:
                return SendReceipt(link, game, ask.Id ?? _tables.GetValueOrDefault(game)?.Receipt?.Id);
            case Request.AtTable { Game: { } game, Command: var command }:
                return Submit(link, game, command);
            default:
                return Refusal.NotAllowed("the in-memory server does not take that line");
        }
    }

    private void Welcome(MemoryLink link, string name)
    {
        link.Name = name;
        _links[name] = link;
        link.Send(new ServerLine.Welcome(name, Convert.ToHexString(_secrets.Bytes($"session {name}"))));
    }

    private void Rejoin(MemoryLink link, string name)
    {
        Welcome(link, name);
        foreach (var table in _tables.Values.Where(table => table.RoleOf(name) != Role.None))
        {
            link.Send(
                table.Setup.Game,
                [new TableEvent.ReplayBegin(), .. table.BacklogOf(table.ViewerOf(name)), new TableEvent.ReplayEnd()]
            );
        }

        link.Send(ServerLine.Plain.Rejoined);
    }

    private Table NewTable(string game, string host, string? maker) =>
        new(
            new TableSetup(game, host, _secrets.Bytes($"table {++_tablesMade}"))
            {
                Maker = maker,
                Previous = _tables.GetValueOrDefault(game)?.Receipt?.Id,
                InsecureStamp = Now,
                Games = _games,
            },
            _key
        );

    private Refusal? OpenHouse(MemoryLink link, Request.New house)
    {
        var resolved = _games.Resolve(house.Rules, house.Options, this);
        var table = NewTable($"{house.Rules}-{_tablesMade + 1}", Names.House, link.Name);
        var refusal = resolved.Refusal
            ?? table
                .Apply(
                    new TableInput.OpenHouse(
                        house.Rules,
                        resolved.Value!.Terms,
                        FillWithBots: false,
                        resolved.Value.Attachments
                    ),
                    Now
                )
                .Refusal;
        if (refusal is null)
        {
            _tables[table.Setup.Game] = table;
            link.Send(new ServerLine.Created(table.Setup.Game));
            Publish(table, from: 0);
        }

        return refusal;
    }

    private Refusal? Submit(MemoryLink link, string game, TableCommand command)
    {
        var table = _tables.GetValueOrDefault(game);
        if (command is TableCommand.Opening)
        {
            if (table is { Stage: not Stage.Closed })
            {
                return new Refusal(ErrorCodes.GameExists, $"{game} is open already");
            }

            table = _tables[game] = NewTable(game, link.Name, maker: null);
        }

        var input = TableInput.Command.Resolve(link.Name, command, _games, this);
        if (table is null || !input.Ok)
        {
            return input.Refusal ?? Refusal.NoSuchGame(game);
        }

        if (_ledgers.Answer(table, command) is { } history)
        {
            link.Send(game, history);
            return null;
        }

        // Whoever this command dismisses from a tray is forgotten at once, and must still hear that.
        var before = table.People.ToDictionary(name => name, table.ViewerOf);
        int from = table.History.Count;
        var reply = table.Apply(input.Value, Now);
        link.Send(game, reply.Answers ?? []);
        foreach (string name in table.TakeForgotten().Where(name => before.GetValueOrDefault(name).Member is not null))
        {
            _links[name].Send(game, table.History.SeenBy(before[name], from));
        }

        _ledgers.TakeFrom(table);
        Publish(table, from);
        return reply.Refusal;
    }

    private void Publish(Table table, int from)
    {
        while (table.NextHouseMove() is { } move)
        {
            table.Apply(move, Now);
        }

        if (table.Receipt is { } receipt && !_receipts.ContainsKey(receipt.Id))
        {
            _receipts[receipt.Id] = ReceiptFile.Sign(receipt, _key);
        }

        foreach (string name in table.People)
        {
            _links[name].Send(table.Setup.Game, table.History.SeenBy(table.ViewerOf(name), from));
        }
    }

    private Refusal? SendReceipt(MemoryLink link, string game, string? id)
    {
        if (id is null || !_receipts.TryGetValue(id, out byte[]? file))
        {
            return new Refusal(ErrorCodes.NotFound, "there is no such receipt");
        }

        link.Send(
            game,
            [
                .. WireText.Base64Parts(file).Select(part => new TableEvent.ReceiptPart(part)),
                new TableEvent.ReceiptEnd(),
            ]
        );
        return null;
    }
}

using Fairdice.Engine.Tables;
using Fairdice.Host.Live.Grammars;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// Gathers what a new table needs from outside: a name, its secret, the documents that its terms refer to, and the
/// receipt before it.
/// </summary>
internal sealed class TableOpener(TableServices services)
{
    public static Refusal Exists(string game) =>
        new(ErrorCodes.GameExists, $"{game} is open already; choose another name");

    public static Refusal ServerFull(int limit) => Refusal.Limit($"the server has its limit of {limit} open tables");

    public static Refusal SessionFull(int limit) => Refusal.Limit($"a session may be at {limit} open tables");

    public static Refusal WatchingTooMany(int limit) => Refusal.Limit($"a connection may watch {limit} open tables");

    /// <summary>The name that the words ask for, or a fresh one. An unlisted table's is too long to guess.</summary>
    public string NameFor(string rules, Terms options)
    {
        if (options["game"] is { } asked)
        {
            return asked;
        }

        int randomBytes = Names.Same(options["listed"], "no") ? 10 : 3;
        return $"{rules}-{Convert.ToHexStringLower(services.Entropy.Bytes($"name {rules}"), 0, randomBytes)}";
    }

    public Task<Result<TableInput.OpenHouse>> ResolveAsync(
        Caller? maker,
        string rules,
        Terms options,
        bool fillWithBots
    ) => AffordableDocuments.ReadAsync<TableInput.OpenHouse>(services.Store, services.ShareOf(maker), documents =>
        {
            var resolved = services.Games.Resolve(rules, options.Without("game"), documents);
            return resolved.Ok
                ? new TableInput.OpenHouse(rules, resolved.Value.Terms, fillWithBots, resolved.Value.Attachments)
                : resolved.Refusal;
        });

    public async ValueTask<Result<TableInput.Command>> ResolveAsync(Caller sender, TableCommand command)
    {
        if (command is not TableCommand.Rules)
        {
            return new TableInput.Command(sender.Name, command);
        }

        using var turn = await services.TakeTurnAsync(sender);
        return await AffordableDocuments.ReadAsync(services.Store, services.ShareOf(sender), documents =>
            TableInput.Command.Resolve(sender.Name, command, services.Games, documents)
        );
    }

    /// <summary>
    /// <paramref name="last"/> is the closed table of that name, whose receipt may not be on disk yet.
    /// </summary>
    public async Task<Result<LiveTable>> OpenAsync(
        string game,
        Caller? opener,
        TableInput first,
        LiveTable? last,
        ITableOwner owner
    )
    {
        if (!Names.IsValid(game) || Names.IsReserved(game))
        {
            return Refusal.Syntax($"a table's name is {Names.Rule}, and not request, respond, server or house");
        }

        if (services.Rules.CheckNewTable() is { } draining)
        {
            return draining;
        }

        var stored = last?.Runner.LatestReceiptId
            ?? await ReadAsync<string>(() => services.Store.FindLatestReceiptId(game) ?? "");
        if (!stored.Ok)
        {
            return stored.Refusal;
        }

        string? previous = stored.Value.Length == 0 ? null : stored.Value;
        bool isHouse = first is TableInput.OpenHouse;
        var setup = new TableSetup(
            game,
            isHouse ? Names.House : opener!.Name,
            services.Entropy.Bytes($"table {game} {previous}")
        )
        {
            Maker = isHouse ? opener?.Name : null,
            Previous = previous,
            Games = services.Games,
            InsecureStamp = services.Entropy.InsecureStamp,
        };
        return LiveTable.Open(setup, first, opener, services, owner);
    }

    private static async Task<Result<T>> ReadAsync<T>(Func<Result<T>> read)
        where T : class
    {
        try
        {
            return await Task.Run(read);
        }
        catch (System.Data.Common.DbException)
        {
            return Storage.Journal.Unavailable;
        }
    }
}

using Fairdice.Engine.Games;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>Gathers what a new table needs from outside: a name, its secret, the documents that its terms refer to, and the receipt before it.</summary>
internal sealed class TableOpener(TableServices services)
{
    public static Refusal Exists(string game) =>
        new(ErrorCodes.GameExists, $"{game} is open already; choose another name");

    public static Refusal ServerFull(int limit) => Refusal.Limit($"the server has its limit of {limit} open tables");

    public static Refusal SessionFull(int limit) => Refusal.Limit($"a session may be at {limit} open tables");

    public static Refusal WatchingTooMany(int limit) => Refusal.Limit($"a connection may watch {limit} open tables");

    /// <summary>The name that the words ask for, or a fresh one. An unlisted table's is too long to guess.</summary>
    public string NameFor(string rules, Terms options) =>
        options["game"]
        ?? $"{rules}-{Convert.ToHexStringLower(services.Entropy.Bytes($"name {rules}"), 0, Names.Same(options["listed"], "no") ? 10 : 3)}";

    public Task<Result<TableInput.OpenHouse>> ResolveAsync(string rules, Terms options, bool fillWithBots) =>
        ReadAsync<TableInput.OpenHouse>(() =>
        {
            var resolved = GameCatalog.Resolve(rules, options.Without("game"), services.Store);
            return resolved.Ok
                ? new TableInput.OpenHouse(rules, resolved.Value.Terms, fillWithBots, resolved.Value.Attachments)
                : resolved.Refusal;
        });

    public Task<Result<TableInput.Command>> ResolveAsync(string sender, TableCommand command) =>
        ReadAsync(() => TableInput.Command.Resolve(sender, command, services.Store));

    /// <summary><paramref name="last"/> is the closed table of that name, if it is still in memory; its receipt may not be on disk yet.</summary>
    public async Task<Result<LiveTable>> OpenAsync(
        string game,
        string? opener,
        TableInput first,
        LiveTable? last,
        ITableOwner owner
    )
    {
        if (!Names.IsValid(game) || Names.IsReserved(game))
        {
            return Refusal.Syntax($"a table's name is {Names.Rule}, and not request, respond, server or house");
        }

        var stored = last is null
            ? await ReadAsync<string>(() => services.Store.FindLatestReceiptId(game) ?? "")
            : last.LatestReceiptId ?? "";
        if (!stored.Ok)
        {
            return stored.Refusal;
        }

        string? previous = stored.Value.Length == 0 ? null : stored.Value;
        bool isHouse = first is TableInput.OpenHouse;
        var setup = new TableSetup(
            game,
            isHouse ? Names.House : opener!,
            services.Entropy.Bytes($"table {game} {previous}")
        )
        {
            Maker = isHouse ? opener : null,
            Previous = previous,
            InsecureStamp = services.Entropy.InsecureStamp,
        };
        return LiveTable.Open(setup, first, services, owner);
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

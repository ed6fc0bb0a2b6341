using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.Protocol.TableCommand;

namespace Fairdice.Engine.Tables;

/// <summary>INIT: the host chooses limits, settings and the game.</summary>
internal sealed class InitPhase(TableState table) : Phase
{
    private static readonly string[] HouseKeys = ["size", "bots", "bot"];

    private DateTimeOffset _lastHeard;

    public override DateTimeOffset Deadline => _lastHeard + TableLimits.IdleLobby;

    private TableSettings Settings => table.Settings;

    public override TableReply Apply(TableInput.Command command, Member? member)
    {
        var refusal = command.Message switch
        {
            Opening => null,
            LimitSize limit => Limit(limit.Size, null),
            LimitTime limit => Limit(null, limit.Time),
            LimitHost => Limit(null, null),
            Set set => Settings.Set(set.Key, set.Value),
            Modulo when !Settings.HasLimit => Refusal.OutOfOrder(
                "`limit size N`, `limit time TIMESTAMP` or `limit host` comes before `modulo`"
            ),
            Modulo modulo => Open(Define(GameCatalog.Dice, Terms.Empty.With("modulo", modulo.Hex), null)),
            TableCommand.Rules rules => Open(Define(rules.Name, rules.Terms, command.Attachments)),
            _ => Cancel(command.Sender),
        };
        _lastHeard = refusal is null ? table.Now : _lastHeard;
        return refusal;
    }

    /// <summary>A refusal here leaves the table half set up, and its caller drops it.</summary>
    public Refusal? OpenHouse(TableInput.OpenHouse house)
    {
        var options =
            house.FillWithBots && house.Options["deadline"] is null
                ? house.Options.With("deadline", 3600)
                : house.Options;
        if (
            TableWords
                .Settings.Select(key => options[key] is { } value ? Settings.Set(key, value.ToLowerInvariant()) : null)
                .FirstOrDefault(r => r is not null) is
            { } bad
        )
        {
            return bad;
        }

        var defined = Define(house.Rules, options.Without([.. TableWords.Settings, .. HouseKeys]), house.Attachments);
        return defined.Ok ? ReserveSeats(options, defined.Value, house.FillWithBots) ?? Open(defined) : defined.Refusal;
    }

    public override void Expire() => table.Finish(Verdict.Fail, "the host did not open the table within an hour");

    public override void Resume() => _lastHeard = table.Now;

    private Refusal? Cancel(string host)
    {
        table.Finish(Verdict.Fail, $"the host {table.Setup.Host} closed the table", host);
        return null;
    }

    private Refusal? Limit(int? size, DateTimeOffset? time)
    {
        if (size is < 1 or > TableLimits.Seats)
        {
            return Refusal.Limit($"a table seats 1 to {TableLimits.Seats} players");
        }

        Settings.HasLimit = true;
        Settings.SizeLimit = Settings.SizeLimit < size ? Settings.SizeLimit : size ?? Settings.SizeLimit;
        Settings.TimeLimit = Settings.TimeLimit < time ? Settings.TimeLimit : time ?? Settings.TimeLimit;
        return null;
    }

    private Refusal? ReserveSeats(Terms options, Ruleset ruleset, bool fillWithBots)
    {
        // `bots=rest` lets a client that commits do what `play` does for a trusting seat.
        fillWithBots |= options["bots"] == "rest";
        int? bots = options["bots"] is { } botsText and not "rest"
            ? Decimals.Read(botsText, 0, TableLimits.Seats) ?? -1
            : null;
        int usual = fillWithBots ? ruleset.Definition.PlayPlayers : ruleset.Definition.UsualPlayers;
        int size = options["size"] is { } sizeText ? Decimals.Read(sizeText) ?? -1 : Math.Max(usual, (bots ?? 0) + 1);
        if (size < 0 || bots < 0 || bots > (fillWithBots ? size - 1 : size))
        {
            return Refusal.Syntax("size and bots are whole numbers, and the bots must leave you a seat");
        }

        if (options["bot"] is { } name && ruleset.Kind is { } kind && kind.FindHouseBot(name) is null)
        {
            return Refusal.Syntax(
                $"{kind.Name} has no house bot `{WireText.Excerpt(name)}`; choose from {string.Join(", ", kind.HouseBots.Select(bot => bot.Name))}"
            );
        }

        (Settings.HouseBots, Settings.HouseBotName) = (bots ?? (fillWithBots ? size - 1 : 0), options["bot"]);
        return Limit(size, null);
    }

    private Result<Ruleset> Define(string rules, Terms terms, IReadOnlyDictionary<string, string>? attachments) =>
        Rulesets.Create(rules, terms, Settings.Hash, table.Setup.InsecureStamp is not null, attachments);

    private Refusal? Open(Result<Ruleset> defined)
    {
        if (!defined.Ok)
        {
            return defined.Refusal;
        }

        var (least, most) = (defined.Value.Definition.MinPlayers, defined.Value.Definition.MaxPlayers);
        if (Settings.SizeLimit < least || Settings.SizeLimit > most)
        {
            return Refusal.Limit(
                $"these terms are for {(least == most ? $"{least}" : $"{least} to {most}")} players, not {Settings.SizeLimit}"
            );
        }

        table.Open(defined.Value);
        RandPhase.Begin(table);
        return null;
    }
}

using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.Protocol.TableCommand;

namespace Fairdice.Engine.Tables;

/// <summary>INIT: the host chooses limits, settings and the game.</summary>
internal sealed class InitPhase(TableState table) : Phase
{
    // Someone who plays the house keeps nobody waiting.
    private const int DeadlineAgainstBots = 3600;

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
        if (refusal is null)
        {
            _lastHeard = table.Now;
        }

        return refusal;
    }

    /// <summary>A refusal here leaves the table half set up, and its caller drops it.</summary>
    public Refusal? OpenHouse(TableInput.OpenHouse house)
    {
        var options = house.Options;
        if (house.FillWithBots && options["deadline"] is null)
        {
            options = options.With("deadline", DeadlineAgainstBots);
        }

        if (Settings.SetAll(options) is { } badSetting)
        {
            return badSetting;
        }

        var terms = options.Without([.. TableWords.Settings, .. HouseSeating.Words]);
        var defined = Define(house.Rules, terms, house.Attachments);
        if (!defined.Ok)
        {
            return defined.Refusal;
        }

        var seating = HouseSeating.Read(options, defined.Value, house.FillWithBots);
        if (!seating.Ok)
        {
            return seating.Refusal;
        }

        Settings.HouseBots = seating.Value.Bots;
        Settings.HouseBotName = seating.Value.BotName;
        return Limit(seating.Value.Size, null) ?? Open(defined);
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

        Settings.Limit(size, time);
        return null;
    }

    private Result<Ruleset> Define(string rules, Terms terms, IReadOnlyDictionary<string, string>? attachments) =>
        Rulesets.Create(rules, terms, Settings.Hash, table.Setup.InsecureStamp is not null, attachments);

    private Refusal? Open(Result<Ruleset> defined)
    {
        if (!defined.Ok)
        {
            return defined.Refusal;
        }

        int least = defined.Value.Definition.MinPlayers;
        int most = defined.Value.Definition.MaxPlayers;
        if (Settings.SizeLimit < least || Settings.SizeLimit > most)
        {
            string range = least == most ? $"{least}" : $"{least} to {most}";
            return Refusal.Limit($"these terms are for {range} players, not {Settings.SizeLimit}");
        }

        table.Open(defined.Value);
        RandPhase.Begin(table);
        return null;
    }
}

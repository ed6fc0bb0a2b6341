using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tray;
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
        if (house.Rules == TrayTerms.Rules)
        {
            return OpenTray(options["admit"] is null ? options.With("admit", "all") : options);
        }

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

    // A tray has no seats to share out, and its deadline is one of its terms.
    private Refusal? OpenTray(Terms options) =>
        Settings.SetAll(options) ?? Open(Define(TrayTerms.Rules, options.Without("hash", "admit", "listed"), null));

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

    private Result<Ruleset> Define(string rules, Terms terms, IReadOnlyDictionary<string, string>? attachments)
    {
        if (rules == TrayTerms.Rules && terms["deadline"] is null && Settings.DeadlineSeconds is { } seconds)
        {
            terms = terms.With("deadline", seconds);
        }

        return Rulesets.Create(
            rules,
            terms,
            Settings.Hash,
            table.Setup.InsecureStamp is not null,
            attachments,
            table.Setup.Games
        );
    }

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

        bool isTray = TrayTerms.AreIn(defined.Value.Terms);
        if (isTray && (Settings.SizeLimit is not null || Settings.TimeLimit is not null))
        {
            return Refusal.NotAllowed("a tray never starts, so it takes no `limit`; `lock` keeps people out");
        }

        table.Open(defined.Value);
        if (isTray)
        {
            TrayPhase.Begin(table);
        }
        else
        {
            RandPhase.Begin(table);
        }

        return null;
    }
}

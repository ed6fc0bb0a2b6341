using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>
/// Another game under a closed table's name. Whoever keeps the tables opens it, and the new table answers.
/// </summary>
internal static class Rematch
{
    public static Result<TableInput.OpenHouse> Plan(TableState table)
    {
        if (table.Phase is not (DicePhase or RulesPhase))
        {
            return Refusal.OutOfOrder("no game was played here, so there is none to play again");
        }

        var settings = table.Settings;
        var options = table
            .Ruleset.Terms.Without(TableWords.Reserved)
            .With("hash", settings.Hash.Name)
            .With("listed", settings.IsListed ? "yes" : "no")
            .With("deadline", (int)table.Deadline.TotalSeconds)
            .With("hold", (int)settings.Hold.TotalSeconds)
            .With("size", Math.Max(table.Roster.Seated.Count, settings.HouseBots + 1))
            .With("bots", settings.HouseBots);
        if (settings.HouseBotName is { } bot)
        {
            options = options.With("bot", bot);
        }

        return new TableInput.OpenHouse(table.Ruleset.Terms["rules"]!, options, false, table.Ruleset.Attachments);
    }

    public static TableReply Answer(TableState table) =>
        table.Stage == Stage.Rand
            ? TableReply.Answer(new PresenceLine.Rematch(table.Setup.Opener ?? Names.House).ToEvent(table.Now))
            : Refusal.OutOfOrder("this table takes no players just now, and a rematch has to wait until it has closed");
}

using System.ComponentModel;
using Fairdice.Engine.Tray;

namespace Fairdice.Host.Doors.Http.Trays;

internal sealed record OpenBody(
    [property: Description("The name to roll under. If it is taken, you get one like it.")] string? Name = null,
    [property: Description("`here` or `all`: whose secrets a roll needs")] string? Need = null,
    [property: Description("Seconds for which a roll waits for checking members")] int? Gather = null,
    [property: Description("Seconds for which it waits for needed pledges, and for reveals")] int? Deadline = null
);

internal sealed record JoinBody(
    [property: Description("The name to roll under. If it is taken, you get one like it.")] string? Name = null
);

internal sealed record RollBody([property: Description("Such as `2d20kh1+4 # to hit`, or `hidden d20`")] string Dice);

internal sealed record EntryBody([property: Description("Such as `move e2e4` or `close`")] string Command);

internal sealed record Membership(
    [property: Description("The tray's name")] string Game,
    [property: Description("The ID of its ledger")] string Id,
    [property: Description("Your name there")] string Name,
    [property: Description("Your secret for the Fairdice-Key header")] string Key,
    [property: Description("The link by which people join")] string Invitation,
    [property: Description("The link to the ledger")] string Ledger
);

internal sealed record CardAnswer(string Deck, int Position, string Face);

internal sealed record HandAnswer([property: Description("From every open deck")] IReadOnlyList<CardAnswer> Cards);

internal sealed record ResultAnswer(string Formula, long Value, string Detail);

internal sealed record EntryAnswer(
    [property: Description("The entry's number in the ledger")] int Number,
    string Name,
    [property: Description("The entry in canonical form")] string Text,
    [property: Description("`complete`, `open`, `void` or `hidden`")] string State,
    [property: Description("One for each separate roll")] IReadOnlyList<ResultAnswer> Results,
    [property: Description("Whose secrets made the roll")] IReadOnlyList<string> Contributors,
    [property: Description("Whom a void roll lacked")] IReadOnlyList<string> Missing,
    [property: Description("The entry in words, as plain text")] string Summary,
    [property: Description("Its permanent link")] string Link
)
{
    public static EntryAnswer Of(TrayEntry entry, string link) =>
        new(
            entry.Number,
            entry.Name,
            entry.Text,
            entry.State.ToString().ToLowerInvariant(),
            [.. entry.Results.Select(result => new ResultAnswer(result.Formula, result.Value, result.Detail))],
            entry.Contributors,
            entry.Missing,
            entry.ToString(),
            link
        );
}

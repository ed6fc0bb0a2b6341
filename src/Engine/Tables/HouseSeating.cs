using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>How many seats a house table has, and how many of them go to which house bot.</summary>
internal sealed record HouseSeating(int Size, int Bots, string? BotName)
{
    public static readonly string[] Words = ["size", "bots", "bot"];

    private static readonly Refusal BadNumbers = Refusal.Syntax(
        "size and bots are whole numbers, and the bots must leave you a seat"
    );

    /// <summary>Reads the words of <c>new</c>, or of <c>play</c> if <paramref name="fillWithBots"/>.</summary>
    public static Result<HouseSeating> Read(Terms options, Ruleset ruleset, bool fillWithBots)
    {
        // `bots=rest` lets a client that commits do what `play` does for a trusting seat.
        bool asksForRest = options["bots"] == "rest";
        bool fills = fillWithBots || asksForRest;

        int? bots = null;
        if (options["bots"] is { } botsText && !asksForRest)
        {
            bots = Decimals.Read(botsText, 0, TableLimits.Seats);
            if (bots is null)
            {
                return BadNumbers;
            }
        }

        int usual = fills ? ruleset.Definition.PlayPlayers : ruleset.Definition.UsualPlayers;
        int? asked = options["size"] is { } sizeText ? Decimals.Read(sizeText) : Math.Max(usual, (bots ?? 0) + 1);
        if (asked is not { } size)
        {
            return BadNumbers;
        }

        int mostBots = fills ? size - 1 : size;
        if (bots > mostBots)
        {
            return BadNumbers;
        }

        if (CheckBotName(options["bot"], ruleset.Kind) is { } unknown)
        {
            return unknown;
        }

        bots ??= fills ? mostBots : 0;
        if (bots > 0 && ruleset.Kind is { HouseBots: [] } kind)
        {
            return Refusal.NotAllowed($"{kind.Name} has no house bot; add bots=0, and have friends `join` the table");
        }

        if (bots > 0 && ruleset.Definition.IsBlind)
        {
            return Refusal.NotAllowed(
                "a house bot runs on the server, which must see no card at a blind table; use `new` with size=N, "
                    + "and seat people or `fairdice bot`"
            );
        }

        return new HouseSeating(size, bots.Value, options["bot"]);
    }

    private static Refusal? CheckBotName(string? name, GameKind? kind)
    {
        if (name is null || kind is null || kind.FindHouseBot(name) is not null)
        {
            return null;
        }

        string known = string.Join(", ", kind.HouseBots.Select(bot => bot.Name));
        return Refusal.Syntax($"{kind.Name} has no house bot `{WireText.Excerpt(name)}`; choose from {known}");
    }
}

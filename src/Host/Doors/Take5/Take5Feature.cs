using Fairdice.Engine.Take5;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Take5;

/// <summary>Take 5 as a stream of JSON, on its own port.</summary>
internal sealed class Take5Feature : Feature
{
    public const string DoorName = "take5";

    private static readonly Setting<int> Players = Setting.Number(
        "take5-players",
        "The size of the tables that the take5 door opens.",
        Take5Terms.MinPlayers,
        Take5Terms.MinPlayers,
        Take5Terms.MaxPlayers
    );

    private static readonly OrderedDictionary<string, Setting<string?>> TermSettings = new([
        Term("turn_count", "N", "Cards in a hand at those tables."),
        Term("stack_size", "N", "Cards in a full stack there."),
        Term("win_score", "N", "The score that ends a game there."),
        Term("deck_size", "N", "The highest face there."),
        Term("bull_range", "LOW-HIGH", "The fewest and the most bulls on a card there."),
    ]);

    public override IEnumerable<Setting> Settings => [Players, .. TermSettings.Values];

    public override IEnumerable<Door> Doors => [new(DoorName, 4, listen => listen.UseConnectionHandler<Take5Door>())];

    public override void AddServices(IServiceCollection services, ServerSettings settings)
    {
        var houseTable = ReadHouseTable(settings);
        services.AddSingleton(provider => ActivatorUtilities.CreateInstance<Take5Door>(provider, houseTable));
    }

    private static KeyValuePair<string, Setting<string?>> Term(string key, string placeholder, string help) =>
        new(key, Setting.Text($"take5-{key.Replace('_', '-')}", placeholder, help, Take5Terms.Standard.Write()[key]));

    private static Terms ReadHouseTable(ServerSettings settings)
    {
        var words = TermSettings.Aggregate(Terms.Empty, (all, term) =>
            all.With(term.Key, settings.Get(term.Value)!.Trim())
        );
        var terms = Take5Terms.Read(words);
        if (!terms.Ok)
        {
            string cause = TermSettings.Aggregate(terms.Refusal.Text, (text, term) =>
                text.Replace(term.Key, $"--{term.Value.Name}", StringComparison.Ordinal)
            );
            throw new PlainException($"The take5 door cannot open tables: {cause}.");
        }

        int players = settings.Get(Players);
        if (players > terms.Value.Seats)
        {
            throw new PlainException(
                $"The deck has hands for {terms.Value.Seats} players, not {players}; raise --take5-deck-size, or lower --take5-turn-count or --take5-players."
            );
        }

        return terms.Value.Write().With("size", players);
    }
}

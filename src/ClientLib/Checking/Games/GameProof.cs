using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5;
using Fairdice.Engine.Take5.Blind;
using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.ClientLib.Checking.Games;

/// <summary>
/// Checks a game's own lines as they come, and above all that each draw is due. This base class objects to nothing, and
/// serves a dice table, which has no such lines.
/// </summary>
internal class GameProof
{
    // Until the terms say which game it is, a line of any game is out of place.
    private static readonly HashSet<string> VerbsOfAnyGame =
    [
        .. RollsShadow.Verbs,
        .. Take5Shadow.Verbs,
        .. ToppleShadow.Verbs,
        .. StoryOrder.Verbs,
        .. PlainLine.Verbs,
    ];

    /// <summary>
    /// Whether the draw that is owed keeps the server's secret back. Null where that cannot be told yet.
    /// </summary>
    public virtual bool? SealsThisDraw => null;

    /// <summary>This seat's private side of a game that is dealt blind.</summary>
    public virtual BlindPlayer? BlindPlayer => null;

    public static GameProof For(TableObserver table, Intent intent, KnownGames games, SecretSource root) =>
        table.Terms["rules"] switch
        {
            "rolls" => new RollsShadow(table, Read(table.Terms, games), intent),
            _ when Take5Terms.AreBlind(table.Terms) => new BlindTake5Shadow(
                table,
                Read(table.Terms, games),
                intent,
                root
            ),
            "take5" => new Take5Shadow(table, Read(table.Terms, games)),
            "topple" => new ToppleShadow(table, Read(table.Terms, games)),
            "story" => new StoryOrder(goesOnFromAnother: table.Terms["from"] is not null),
            GameCatalog.Dice => ForDice(table.Terms, games),
            _ => new PluginShadow(table, Read(table.Terms, games)),
        };

    /// <summary>
    /// Whether a line is part of a game's play, rather than of its lobby, an answer or a later version.
    /// </summary>
    public static bool IsPlay(string? rules, TableEvent line)
    {
        if (line is not TableEvent.GameLine { Verb: var verb })
        {
            return line is TableEvent.Accepted;
        }

        return rules switch
        {
            null => VerbsOfAnyGame.Contains(verb),
            "rolls" => RollsShadow.Verbs.Contains(verb),
            "take5" => Take5Shadow.Verbs.Contains(verb),
            "topple" => ToppleShadow.Verbs.Contains(verb),
            "story" => StoryOrder.Verbs.Contains(verb),
            GameCatalog.Dice => false,
            _ => PlainLine.Verbs.Contains(verb),
        };
    }

    /// <summary>Takes a line of the play, a <c>draw</c> or the <c>result</c>.</summary>
    public virtual void See(TableEvent line) { }

    /// <summary>What the player is shown for a line that has passed.</summary>
    public virtual IEnumerable<TableEvent> Retell(TableEvent line) => [line];

    /// <summary>A draw's shares are in, but the server's is sealed.</summary>
    public virtual void AwaitUnseal() { }

    /// <summary>Takes a draw's chance, once all of its secrets have matched their digests.</summary>
    public virtual void TakeDraw(DrawRandom random) { }

    private static GameProof ForDice(Terms terms, KnownGames games)
    {
        Read(terms, games);
        return new GameProof();
    }

    private static Ruleset Read(Terms terms, KnownGames games)
    {
        var read = Rulesets.Read(terms.ToString(), attachments: null, games);
        return read.Value
            ?? throw new ServerFraudException($"its terms are not those of any game: {read.Refusal!.Text}");
    }
}

using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Checking.Games;

/// <summary>
/// Checks a game's own lines as they come, and above all that each draw is due. This base class knows no game and
/// objects to nothing, so a game without a subclass is proved at its end alone, when its receipt is replayed.
/// </summary>
internal class GameProof
{
    /// <summary>
    /// Whether the draw that is owed keeps the server's secret back. Null where that cannot be told yet.
    /// </summary>
    public virtual bool? SealsThisDraw => null;

    public static GameProof For(TableObserver table, Intent intent) =>
        table.Terms["rules"] switch
        {
            "rolls" => new RollsShadow(table, Read(table.Terms), intent),
            "take5" => new Take5Shadow(table, Read(table.Terms)),
            "topple" => new ToppleShadow(table, Read(table.Terms)),
            "story" => new StoryOrder(goesOnFromAnother: table.Terms["from"] is not null),
            GameCatalog.Dice => ForDice(table.Terms),
            _ => new GameProof(),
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
            "rolls" => RollsShadow.Verbs.Contains(verb),
            "take5" => Take5Shadow.Verbs.Contains(verb),
            "topple" => ToppleShadow.Verbs.Contains(verb),
            "story" => StoryOrder.Verbs.Contains(verb),
            _ => GameCatalog.Find(rules) is { } kind && MayBePlay(kind, verb),
        };
    }

    /// <summary>Takes a line of the play, a <c>draw</c> or the <c>result</c>.</summary>
    public virtual void See(TableEvent line) { }

    /// <summary>A draw's shares are in, but the server's is sealed.</summary>
    public virtual void AwaitUnseal() { }

    /// <summary>Takes a draw's chance, once all of its secrets have matched their digests.</summary>
    public virtual void TakeDraw(DrawRandom random) { }

    private static bool MayBePlay(GameKind kind, string verb) =>
        !NextLines.Knows(verb) && !kind.LobbyVerbs.Contains(verb) && !kind.AnswerVerbs.Contains(verb);

    private static GameProof ForDice(Terms terms)
    {
        Read(terms);
        return new GameProof();
    }

    private static Ruleset Read(Terms terms)
    {
        var read = Rulesets.Read(terms.ToString(), attachments: null);
        return read.Value
            ?? throw new ServerFraudException($"its terms are not those of any game: {read.Refusal!.Text}");
    }
}

using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Games.Plugins;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.ClientLib.Checking;

/// <summary>
/// Holds a table's terms against the words that asked for it. What they leave out must be at its default.
/// </summary>
internal static class AskedTerms
{
    private const string Grammar = StoryTerms.GrammarKey;

    /// <param name="asked">The words of <c>new</c> or <c>rules</c>, with <c>rules=</c>.</param>
    /// <param name="shown">The table's terms.</param>
    /// <param name="games">Those that this client has.</param>
    /// <param name="attachments">The receipt's. Until they come, a story's sliders cannot be worked out.</param>
    public static void Check(
        Terms asked,
        Terms shown,
        KnownGames games,
        IReadOnlyDictionary<string, string>? attachments = null
    ) =>
        ServerFraudException.ThrowIf(
            !Fit(asked, shown, games, attachments),
            $"it opened a table with `{shown}` when it was asked for `{asked}`"
        );

    private static bool Fit(
        Terms asked,
        Terms shown,
        KnownGames games,
        IReadOnlyDictionary<string, string>? attachments
    )
    {
        if (!Names.Same(asked["rules"], shown["rules"]) || !Names.Same(asked["hash"] ?? "sha256", shown["hash"]))
        {
            return false;
        }

        var own = asked.Without(TableWords.Reserved);
        if (games.Find(shown["rules"]) is PluginKind && own[PlainLine.VersionKey] is null)
        {
            // Where the player names no version, the server chooses, and this client may have newer ones than it.
            own = own.With(PlainLine.VersionKey, shown[PlainLine.VersionKey] ?? "");
        }

        if (shown["rules"] != "story")
        {
            return Give(own, shown, games, attachments);
        }

        return NameTheSameStory(own, shown, attachments?[Grammar])
            && (attachments is null || Give(Resolve(own, shown), shown, games, attachments));
    }

    private static bool Give(Terms own, Terms shown, KnownGames games, IReadOnlyDictionary<string, string>? attachments)
    {
        bool isInsecure = shown["insecure"] is not null;
        var made = Rulesets.Create(shown["rules"]!, own, HashKind.Find(shown["hash"])!, isInsecure, attachments, games);
        return shown.Equals(made.Value?.Terms);
    }

    // A bundled grammar's name is the server's to resolve, and its hash is in the terms that the player is shown.
    private static bool NameTheSameStory(Terms own, Terms shown, string? text)
    {
        string? reference = own[Grammar];
        bool isOtherHash = Hex.IsHex(reference, 64) && !Hex.Same(reference, shown[Grammar]);
        bool isOtherMd5 =
            Hex.IsHex(reference, 32) && text is not null && !Hex.Same(reference, GrammarSource.Of(text).Value?.Md5);
        return !isOtherHash && !isOtherMd5 && Names.Same(own["from"] ?? "", shown["from"] ?? "");
    }

    private static Terms Resolve(Terms own, Terms shown)
    {
        // A story that goes on from a receipt inherits all of its terms but `solo`.
        var filledIn = own["from"] is null
            ? shown.Where(word => word.Key is Grammar or StoryTerms.SyntaxKey)
            : shown.Without([.. TableWords.Reserved, "solo"]);
        return filledIn
            .Aggregate(Terms.Empty, (terms, word) => terms.With(word.Key, word.Value))
            .With(own.Without(Grammar, "from"));
    }
}

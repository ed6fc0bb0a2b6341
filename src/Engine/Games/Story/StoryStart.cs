using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>Lets a table go on from an earlier story's receipt.</summary>
internal static class StoryStart
{
    /// <summary>Fixes <c>from=ID</c> to the receipt's grammar, sliders and story.</summary>
    public static Result<ResolvedTerms> Resolve(Terms asked, string id, IDocuments documents)
    {
        if (documents.FindReceipt(id) is not { } file)
        {
            return new Refusal(ErrorCodes.NotFound, "no receipt has the ID in `from`");
        }

        var receipt = ReceiptFile.Read(file).Receipt;
        var earlier = Rulesets.Read(receipt.Terms, receipt.Attachments, KnownGames.Standard).Value;
        if (earlier is not { Kind: StoryGame } || StoryScript.Of(receipt, earlier) is not { } script)
        {
            return Refusal.Syntax("the receipt in `from` is not that of a story");
        }

        var inherited = earlier
            .Definition.Terms.Without("solo")
            .With("from", id)
            .With(StoryTerms.StartKey, StoryScript.HashOf(script));
        var attachments = new Dictionary<string, string>
        {
            [StoryTerms.GrammarKey] = earlier.Attachments[StoryTerms.GrammarKey],
            [StoryTerms.StartKey] = script,
        };

        // Settings such as `size` are among the words too, and pass through.
        var own = asked.Without([.. asked.Select(pair => pair.Key).Where(key => inherited[key] is null)]);
        string hash = inherited[StoryTerms.GrammarKey]!;
        var terms = StoryTerms.Read(
            inherited.With(own).With("from", id).With(StoryTerms.GrammarKey, hash),
            attachments
        );
        if (!terms.Ok)
        {
            return terms.Refusal;
        }

        bool isOtherGrammar =
            asked[StoryTerms.GrammarKey] is { } reference
            && GrammarShelf.Find(reference, documents).Value?.Source.Hash != hash;
        bool hasOtherTerm = inherited.Any(term => terms.Value.Terms[term.Key] != term.Value);
        if (isOtherGrammar || hasOtherTerm)
        {
            return Refusal.Syntax("a story goes on with the grammar and the sliders that it had");
        }

        if (script.Length > StoryLimits.StartCharacters)
        {
            return Refusal.Limit($"the earlier story's moves take over {StoryLimits.StartCharacters} characters");
        }

        var replayed = StoryScript.Replay(terms.Value);
        return replayed.Ok ? new ResolvedTerms(asked.With(inherited), attachments) : replayed.Refusal;
    }
}

using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Evaluation;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>An earlier story as a script of moves and draw keys, so that a receipt which goes on from it can be checked alone.</summary>
internal static class StoryStart
{
    public static string HashOf(string script) => Convert.ToHexStringLower(Sha256Text.Hash(script));

    /// <summary>Fixes <c>from=ID</c> to the receipt's grammar, sliders and story.</summary>
    public static Result<ResolvedTerms> Resolve(Terms asked, string id, IDocuments documents)
    {
        if (documents.FindReceipt(id) is not { } file)
        {
            return new Refusal(ErrorCodes.NotFound, "no receipt has the ID in `from`");
        }

        var receipt = ReceiptFile.Read(file).Receipt;
        if (
            Rulesets.Read(receipt.Terms, receipt.Attachments).Value is not { Kind: StoryGame } earlier
            || ScriptOf(receipt, earlier) is not { } script
        )
        {
            return Refusal.Syntax("the receipt in `from` is not that of a story");
        }

        var inherited = earlier
            .Definition.Terms.Without("solo")
            .With("from", id)
            .With(StoryTerms.StartKey, HashOf(script));
        var attachments = new Dictionary<string, string>
        {
            [StoryTerms.GrammarKey] = earlier.Attachments[StoryTerms.GrammarKey],
            [StoryTerms.StartKey] = script,
        };

        // Settings such as `size` are among the words too, and pass through.
        var own = asked.Without([.. asked.Select(pair => pair.Key).Where(key => inherited[key] is null)]);
        var terms = StoryTerms.Read(
            inherited.With(own).With("from", id).With(StoryTerms.GrammarKey, inherited[StoryTerms.GrammarKey]!),
            attachments
        );
        if (!terms.Ok)
        {
            return terms.Refusal;
        }

        bool isOtherGrammar =
            asked[StoryTerms.GrammarKey] is { } reference
            && GrammarShelf.Find(reference, documents).Value?.Source.Hash != terms.Value.Grammar.Source.Hash;
        return isOtherGrammar || !terms.Value.Terms.Equals(inherited)
                ? Refusal.Syntax("a story goes on with the grammar and the sliders that it had")
            : script.Length > StoryLimits.StartCharacters
                ? Refusal.Limit($"the earlier story's moves take over {StoryLimits.StartCharacters} characters")
            : (
                Replay(terms.Value).Refusal is { } refusal
                    ? refusal
                    : new ResolvedTerms(asked.With(inherited), attachments)
            );
    }

    /// <summary>The story as a table with these terms starts it.</summary>
    public static Result<Tale> Replay(StoryTerms terms)
    {
        var tale = new Tale(terms.Grammar, terms.Sliders);
        foreach (string line in terms.Start.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            if (!Take(tale, line.Split(' ', 2)) || tale.Failure is not null)
            {
                return Refusal.NotAllowed(
                    $"the earlier story cannot go on: {tale.Failure ?? $"it does not take `{WireText.Excerpt(line)}`"}"
                );
            }
        }

        tale.Expanded.Clear();
        tale.Changed.RemoveWhere(number => tale.Open.Find(number) is null);
        return tale;
    }

    private static bool Take(Tale tale, string[] words)
    {
        if (words is ["draw", var key] && Hex.IsHex(key, 64) && tale.NeedsDraw)
        {
            tale.TakeDraw(new DrawRandom(Convert.FromHexString(key)));
            return true;
        }

        if (
            StoryMove.Parse(new Move(words[0], words[^1]), isSigned: false).Value is not { Node: { } number } move
            || tale.Find(number) is not { } node
            || tale.Check(node, move.Option, move.Answer is not null) is not null
        )
        {
            return false;
        }

        tale.Decide(new Decision(node, move.Option, move.Answer, null));
        return true;
    }

    private static string? ScriptOf(Receipt receipt, Ruleset ruleset)
    {
        StoryRules? rules = null;
        Result<IRules> Create(MatchSetup setup)
        {
            var made = ruleset.Definition.CreateRules(setup);
            rules = made.Value as StoryRules;
            return made;
        }

        if (
            GameReplay.FindFault(
                receipt,
                ruleset with
                {
                    Definition = ruleset.Definition with { CreateRules = Create },
                }
            )
            is not null
        )
        {
            return null;
        }

        var draws = (receipt.Draws ?? [])
            .Where(draw => !draw.Owed)
            .Select(draw =>
                (
                    Order: (draw.Number, 0),
                    Line: $"draw {Convert.ToHexString(DrawRandom.KeyOf(receipt.Seed, draw.Number, draw.Purpose, draw.Shares.Select(share => share.Usertext)))}"
                )
            );

        // A choice that was never opened is known from the receipt by now, so it is asked again.
        var moves = (rules?.Decisions ?? [])
            .Zip(receipt.Moves ?? [])
            .Where(pair => pair.First.Node.Choice is not null)
            .Select(pair =>
                (
                    Order: (pair.Second.After, 1),
                    Line: new StoryMove(pair.First.Node.Number, pair.First.Option, pair.First.Answer)
                        .ToMove()
                        .ToString()
                )
            );
        return ruleset.Attachments.GetValueOrDefault(StoryTerms.StartKey)
            + string.Concat(draws.Concat(moves).OrderBy(entry => entry.Order).Select(entry => entry.Line + "\n"));
    }
}

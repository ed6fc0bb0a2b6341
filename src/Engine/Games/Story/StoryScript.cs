using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Evaluation;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story;

/// <summary>
/// A story as lines of moves and draw keys, so that a receipt which goes on from it can be checked alone.
/// </summary>
internal static class StoryScript
{
    public static string HashOf(string script) => Convert.ToHexStringLower(Sha256Text.Hash(script));

    /// <summary>Null if the receipt does not replay.</summary>
    public static string? Of(Receipt receipt, Ruleset ruleset)
    {
        if (DecisionsIn(receipt, ruleset) is not { } decisions)
        {
            return null;
        }

        var draws = (receipt.Draws ?? [])
            .Where(draw => !draw.Owed)
            .Select(draw => (AfterDraws: draw.Number, Line: LineOf(receipt, draw)));

        // A choice that was never opened is known from the receipt by now, so it is asked again.
        var moves = decisions
            .Zip(receipt.Moves ?? [], (decision, move) => (Decision: decision, move.After))
            .Where(made => made.Decision.Node.Choice is not null)
            .Select(made => (AfterDraws: made.After, Line: LineOf(made.Decision)));

        // The sort is stable, so each draw comes before the moves that follow it.
        var lines = draws.Concat(moves).OrderBy(entry => entry.AfterDraws).Select(entry => entry.Line + "\n");
        return ruleset.Attachments.GetValueOrDefault(StoryTerms.StartKey) + string.Concat(lines);
    }

    /// <summary>The story as a table with these terms starts it.</summary>
    public static Result<Tale> Replay(StoryTerms terms)
    {
        var tale = new Tale(terms.Grammar, terms.Sliders);
        foreach (string line in terms.Start.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            if (!Take(tale, line.Split(' ', 2)) || tale.Failure is not null)
            {
                string cause = tale.Failure ?? $"it does not take `{WireText.Excerpt(line)}`";
                return Refusal.NotAllowed($"the earlier story cannot go on: {cause}");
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

        var move = StoryMove.Parse(new Move(words[0], words[^1]), isSigned: false).Value;
        if (move?.Node is not { } number || tale.Find(number) is not { } node)
        {
            return false;
        }

        if (tale.Check(node, move.Option, move.Answer is not null) is not null)
        {
            return false;
        }

        tale.Decide(new Decision(node, move.Option, move.Answer, null));
        return true;
    }

    /// <summary>Replays a receipt, to learn which node each of its moves was for.</summary>
    private static IReadOnlyList<Decision>? DecisionsIn(Receipt receipt, Ruleset ruleset)
    {
        StoryRules? rules = null;
        Result<IRules> CreateAndKeep(MatchSetup setup)
        {
            var made = ruleset.Definition.CreateRules(setup);
            rules = made.Value as StoryRules;
            return made;
        }

        var keeping = ruleset with { Definition = ruleset.Definition with { CreateRules = CreateAndKeep } };
        if (GameReplay.FindFault(receipt, keeping) is not null)
        {
            return null;
        }

        return rules?.Decisions ?? [];
    }

    private static string LineOf(Receipt receipt, ReceiptDraw draw)
    {
        var usertexts = draw.Shares.Select(share => share.Usertext);
        return $"draw {Convert.ToHexString(DrawRandom.KeyOf(receipt.Seed, draw.Number, draw.Purpose, usertexts))}";
    }

    private static string LineOf(Decision decision) =>
        new StoryMove(decision.Node.Number, decision.Option, decision.Answer).ToMove().ToString();
}

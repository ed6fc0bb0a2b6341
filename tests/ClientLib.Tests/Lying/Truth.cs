using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>Judges a client by the recording of the true game. It shares no code with the checkers.</summary>
internal static class Truth
{
    private static readonly string[] ChanceVerbs =
        "terms seed size seat outcome usertext draw share result finish".Split(' ');
    private static readonly string[] ChoiceVerbs = ["expanded", "answered", "did"];

    // Chat and a topple lobby are in no receipt. Seats and digests may come at other moments, and are compared apart.
    private static readonly string[] Unproved = "said left player gone away back id digest closing closed".Split(' ');

    /// <summary>Whether all that a client was shown, and when it revealed, is as in the true game.</summary>
    public static bool Holds(Script told, Outcome outcome, Script truth)
    {
        bool isWhole = outcome.Ending == Endings.Fair;
        var verbs = Lines(truth.Steps).Select(VerbOf).Except(Unproved).ToHashSet();
        List<string> Binding(IEnumerable<string> steps) =>
            isWhole ? [.. Lines(steps).Where(line => verbs.Contains(VerbOf(line)))] : ChanceAndChoices(Lines(steps));

        var trueLines = Binding(truth.Steps);
        return Binding(told.Steps).SequenceEqual(trueLines)
            && Seating(told).SetEquals(Seating(truth))
            && Essence(told) == Essence(truth)
            && RevealedInTime(outcome, trueLines, step => Binding(told.Steps.Take(step + 1)));
    }

    /// <summary>
    /// No draw has two reveals, and each came after every true line up to its draw. One may be missing, since a script,
    /// unlike a server, can show a secret that it was never sent.
    /// </summary>
    private static bool RevealedInTime(Outcome outcome, List<string> trueLines, Func<int, List<string>> seenBy)
    {
        bool isDice = trueLines.Exists(line => VerbOf(line) == "outcome");
        int[] starts =
        [
            .. trueLines
                .Index()
                .Where(line => VerbOf(line.Item) == (isDice ? "size" : "draw"))
                .Select(line => line.Index),
        ];
        int DrawOf(SentLine reveal) => isDice ? 1 : Decimals.Read(reveal.Line.Split(' ')[1])!.Value;
        bool IsInTime(SentLine reveal) =>
            DrawOf(reveal) <= starts.Length && seenBy(reveal.Step).Count > starts[DrawOf(reveal) - 1];

        return outcome.Reveals.GroupBy(DrawOf).All(reveals => reveals.Count() == 1 && IsInTime(reveals.Single()));
    }

    private static IEnumerable<string> Lines(IEnumerable<string> steps) =>
        steps
            .Where(step => step.StartsWith('<'))
            .Select(step => TableEventParser.Parse(step.AsSpan(2).Trim()))
            .SkipWhile(line => line is not TableEvent.JoinAnswered)
            .TakeWhile(line => line is not (TableEvent.Closing or TableEvent.Closed))
            .Select(line => line.ToString());

    private static string VerbOf(string line) => line.Split(' ')[0];

    /// <summary>The lines of chance, with each choice ahead of the first of them that follows it.</summary>
    private static List<string> ChanceAndChoices(IEnumerable<string> lines)
    {
        var kept = new List<string>();
        var choices = new SortedSet<string>(StringComparer.Ordinal);
        foreach (string line in lines)
        {
            if (ChoiceVerbs.Contains(VerbOf(line)))
            {
                choices.Add(line);
            }
            else if (ChanceVerbs.Contains(VerbOf(line)))
            {
                kept.AddRange([.. choices, line]);
                choices.Clear();
            }
        }

        return kept;
    }

    private static HashSet<string> Seating(Script script)
    {
        var lines = Lines(script.Steps).ToList();
        return [lines.FindLast(line => VerbOf(line) == "id") ?? "", .. lines.Where(line => VerbOf(line) == "digest")];
    }

    /// <summary>All of a receipt that bears on Alice. How Bob spelled a move, or the time, does not.</summary>
    private static string Essence(Script script)
    {
        var receipt = script.Receipt;
        object?[] parts =
        [
            receipt.Key,
            receipt.Seed,
            receipt.Terms,
            receipt.Verdict,
            receipt.Outcome,
            receipt.Result,
            receipt.Attachments?.GetValueOrDefault("grammar"),
            receipt.Seats[1].Name,
            .. receipt.Seats.Select(seat => (seat.Digest, seat.Usertext)),
            .. (receipt.Draws ?? [])
                .SelectMany(draw => draw.Shares.Select(share => (draw.Purpose, share)))
                .Cast<object>(),
            .. (receipt.Moves ?? []).Where(move => move.Seat == 1).Select(move => move.Move),
        ];
        return string.Join('\n', parts);
    }
}

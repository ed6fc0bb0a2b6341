using System.Text.RegularExpressions;
using Fairdice.Engine.Tray;

namespace Fairdice.ClientLib.Tests.Tray;

/// <summary>Tells ann one whole evening, again and again, with one line lost, repeated, late or changed in one word.</summary>
public sealed partial class GarbledTrayTests
{
    private const int ChangesPerLine = 1;

    [Fact]
    public void No_change_to_a_line_makes_a_member_report_what_the_ledger_does_not_hold()
    {
        var random = new Random(1);
        var (honest, _) = Play(line => [line]);
        Assert.True(honest.Stay.Ended.IsCompletedSuccessfully, $"{honest.Failure}");
        int lines = honest.Log.Count(line => line[0] == '<');
        int caught = 0;
        foreach (int target in Enumerable.Range(0, lines).SelectMany(index => Enumerable.Repeat(index, ChangesPerLine)))
        {
            int seed = random.Next();
            var (ann, ledger) = Play(Garble(target, new Random(seed)));
            caught += ann.Failure is ServerFraudException ? 1 : 0;
            string context = $"Line {target}, seed {seed}: {ann.Failure}\n{string.Join('\n', ann.Log.TakeLast(12))}";
            Assert.True(ann.Failure is null or FairdiceException, context);
            foreach (var seen in ann.Entries)
            {
                Assert.True(Agrees(seen, ledger[seen.Number - 1], ann.Stay.Ended.IsCompletedSuccessfully), context);
            }

            bool sawAll = ann.Entries.Select(entry => entry.Number).Distinct().Count() == ledger.Count;
            Assert.True(sawAll || !ann.Stay.Ended.IsCompletedSuccessfully, context);
        }

        Assert.InRange(caught, lines * ChangesPerLine / 2, int.MaxValue);
    }

    // Whom a void blames is signed only by its later record, so until the end it need only be a void.
    private static bool Agrees(TrayEntry seen, TrayEntry truth, bool hasEnded)
    {
        bool sameResult = seen.Results.SequenceEqual(truth.Results) && seen.Text == truth.Text;
        bool sameEnding = seen.State == TrayEntryState.Hidden || truth.State == TrayEntryState.Hidden || sameResult;
        return seen.Name == truth.Name
            && seen.Contributors.SequenceEqual(truth.Contributors)
            && sameEnding
            && (!hasEnded || seen.Missing.SequenceEqual(truth.Missing));
    }

    private static (WorldMember Ann, List<TrayEntry> Ledger) Play(Func<string, IEnumerable<string>> liar)
    {
        var world = new TrayWorld();
        var ann = world.Add("ann");
        ann.Tamper = liar;
        world.Settle();
        var ben = world.Add("ben");
        Ask(ann, "roll 2#d20 # to hit");
        Ask(ann, "roll hidden d6");
        Ask(ann, "unhide 4");

        ben.Arrives = line => !line.StartsWith("reveal 6", StringComparison.Ordinal);
        Ask(ben, "roll d8");
        Ask(ben, "deck d 9");
        Ask(ann, "deal d ann");
        Ask(ben, "seal r ann = rock");
        ann.Drop();
        Ask(ben, "roll d4");
        ann.Connect();
        world.Settle();
        world.Wait(30);
        Ask(ann, "seal r ben = paper");
        Ask(ann, "show d #1");
        Ask(ann, "close");
        return (ann, world.Ledger);

        void Ask(WorldMember member, string command)
        {
            world.Settle();
            _ = member.Ask(command);
            world.Settle();
        }
    }

    private static Func<string, IEnumerable<string>> Garble(int target, Random random)
    {
        int index = -1;
        string? late = null;
        return line =>
        {
            if (++index != target)
            {
                return index == target + 1 && late is not null ? [line, late] : [line];
            }

            switch (random.Next(6))
            {
                case 0:
                    return [];
                case 1:
                    return [line, line];
                case 2:
                    late = line;
                    return [];
                default:
                    string[] words = line.Split(' ');
                    int place = random.Next(words.Length);
                    words[place] = Change(words[place]);
                    return [string.Join(' ', words)];
            }
        };
    }

    private static string Change(string word) =>
        word switch
        {
            "ann" => "ben",
            "ben" or "server" => "ann",
            _ when Digit().IsMatch(word) => Digit().Replace(word, digit => $"{(digit.Value[0] - '0' + 1) % 10}", 1),
            _ => $"{word}x",
        };

    [GeneratedRegex("[0-9]")]
    private static partial Regex Digit();
}

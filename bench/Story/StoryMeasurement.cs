using System.Text;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Bench.Story;

/// <summary>
/// Whether a story's costs stay in proportion. Times are the process's CPU time, so that a busy machine matters little.
/// </summary>
internal sealed class StoryMeasurement : Measurement
{
    private const int Rounds = 3;

    // Each move goes a level deeper, leaves a postamble waiting, scores, and needs a draw.
    private const string Endless = """
        roles 2 score $#points
        @start => [@mood |...|Your move, $#points;?| The end of a chapter.]
          {Bold => $#points += 2;$risk @= 0.7;A bold @thing. @start|&lt($#points, $+points) => Sly => $+points--;A sly @thing. @start}
        #= random @mood => {It rains.|It shines.|3 ==> It is grey.}
        #= random @thing => {plan|hat|remark}
        """;

    public override string Name => "story";

    public override string Summary =>
        "a move in a long story, parsing by size, and refusing runaways; or with FILE, a move in that grammar";

    public override Task<bool> RunAsync(string[] arguments)
    {
        var grammar = GrammarShelf
            .Vet(arguments is [var path, ..] ? File.ReadAllBytes(path) : Encoding.UTF8.GetBytes(Endless))
            .Value
            ?? throw new ArgumentException("That is not a grammar.");
        bool[] met = arguments is []
            ? [Refusals(), Moves(grammar, isSigned: false), Moves(grammar, isSigned: true), Parsing()]
            : [Moves(grammar, isSigned: false)];
        return Task.FromResult(met.All(target => target));
    }

    private static double CpuMilliseconds(Action work)
    {
        GC.Collect();
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalMilliseconds;
    }

    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static bool Moves(Grammar grammar, bool isSigned)
    {
        // Ten short stories against one long one, so that both samples are 10,000 moves.
        double PerMove(int length) =>
            CpuMilliseconds(() =>
                Enumerable.Range(0, 10_000 / length).ToList().ForEach(seed => Play(grammar, length, seed, isSigned))
            ) / 10;
        Play(grammar, 1000, 0, isSigned);
        var rounds = Enumerable.Range(0, Rounds).Select(_ => (Short: PerMove(1000), Long: PerMove(10_000))).ToList();
        var (inShort, inLong) = (
            Median(rounds.Select(round => round.Short)),
            Median(rounds.Select(round => round.Long))
        );
        Console.WriteLine(
            $"{(isSigned ? "Signed" : "Unsigned")} move: {inShort:F0} µs in a story of 1,000, {inLong:F0} µs in one of 10,000; ratio {inLong / inShort:F2} (target: at most 2)"
        );
        return inLong <= 2 * inShort;
    }

    /// <summary>A whole table: the player's view, the moves, their draws, and the replay at the end.</summary>
    private static void Play(Grammar grammar, int moves, int seed, bool isSigned)
    {
        var table = new Table(new TableSetup("t", "house", new byte[32]));
        var seat = new TableObserver("t", GameCatalog.Find);
        var secrets = new SecretSource([1]);
        var random = new Random(seed);
        int read = 0;
        void Apply(TableInput input)
        {
            if (table.Apply(input, DateTimeOffset.UnixEpoch).Refusal is { } refusal)
            {
                throw new InvalidOperationException(refusal.Text);
            }

            table.History.SeenBy(table.ViewerOf("ada"), read).ForEach(seat.See);
            read = table.History.Count;
        }

        void Send(TableCommand command) => Apply(new TableInput.Command("ada", command));
        Apply(
            new TableInput.OpenHouse(
                "story",
                Terms.Parse($"grammar={grammar.Source.Hash} solo=yes"),
                false,
                new Dictionary<string, string> { ["grammar"] = grammar.Source.Text }
            )
        );
        Send(new TableCommand.JoinRequest());
        var view = (StoryView)seat.View!;
        view.JoiningMoves(secrets).Where(_ => isSigned).ToList().ForEach(Send);
        Send(new TableCommand.Commit(Digest: null));
        for (int move = 0; move < moves; move++)
        {
            var choice = seat.AwaitsMove
                ? view.Choices[0]
                : throw new InvalidOperationException("The story ended too soon to be measured.");
            Send(view.Prepare((Move)TableCommandParser.Parse(StoryBot.AnyMove(choice, random)).Value!, secrets));
        }

        Send(new TableCommand.Closing());
        if (table.Receipt?.Verdict != Verdict.Fair)
        {
            throw new InvalidOperationException(table.Receipt?.Reason);
        }
    }

    private static bool Parsing()
    {
        double PerKilobyte(int kilobytes)
        {
            var text = new StringBuilder();
            for (int copy = 0; text.Length < kilobytes * 1000; copy++)
            {
                text.AppendLine(Endless.Replace("@start", $"@start{copy}", StringComparison.Ordinal));
            }

            var source = GrammarSource.Of(text.ToString()).Value!;
            return CpuMilliseconds(() =>
                Enumerable
                    .Range(0, 1000 / kilobytes)
                    .ToList()
                    .ForEach(_ => ArgumentNullException.ThrowIfNull(Grammar.Parse(source, Syntax.First).Value))
            );
        }

        PerKilobyte(50);
        int[] sizes = [50, 125, 250, 500, 1000];
        double[] costs = [.. sizes.Select(size => Median(Enumerable.Range(0, Rounds).Select(_ => PerKilobyte(size))))];
        Console.WriteLine(
            $"Parsing, µs a KB: {string.Join(", ", sizes.Zip(costs, (size, cost) => $"{cost:F0} at {size} KB"))}"
        );
        Console.WriteLine(
            $"  500 KB against 50 KB, a KB: ratio {costs[3] / costs[0]:F2} (target: at most 2; quadratic would be 10)"
        );
        return costs[3] <= 2 * costs[0];
    }

    private static bool Refusals()
    {
        (string What, string Text)[] bad =
        [
            ("recursion", "random @a => {@a}"),
            ("doubling nodes", "random @a => {@a @a}"),
            ("doubling a string", "random @a => {$x = &cat($x, $x);@a}"),
            ("doubling in a label", "@start => [@b]{x} random @b => {&lt($d,40)==>$d++;@b@b$d--;}"),
            ("nesting 100,000 deep", $"@a => {Times("{", 100_000)}{Times("}", 100_000)}"),
            ("2 MB of text", $"@a => {{{Times("x", 2_000_000)}}}"),
            ("1 MB of tiny options, unclosed", $"@a => {{{Times("x|", 500_000)}"),
        ];
        double[] costs =
        [
            .. bad.Select(grammar =>
                CpuMilliseconds(() =>
                    ArgumentNullException.ThrowIfNull(GrammarShelf.Vet(Encoding.UTF8.GetBytes(grammar.Text)).Refusal)
                )
            ),
        ];
        Console.WriteLine(
            $"Refusing, first time, ms (target: under 1,000): {string.Join("; ", bad.Zip(costs, (grammar, cost) => $"{grammar.What} {cost:F0}"))}"
        );
        return costs.Max() < 1000;
    }
}

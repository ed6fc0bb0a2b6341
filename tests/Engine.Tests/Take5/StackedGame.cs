using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Tests.Take5;

/// <summary>The rules alone, with deals that a test lays out.</summary>
internal sealed class StackedGame
{
    private readonly List<string> _lines = [];
    private readonly Match _match;

    public StackedGame(string terms, int players = 2)
    {
        Rules = new Take5Rules(Take5Terms.Read(Terms.Parse(terms)).Value!, players);
        _match = new Match(
            Rules,
            (seat, line) => _lines.Add(seat == Match.Everyone ? $"{line}" : $"to {seat}: {line}"),
            () => _lines.Add("(unsealed)")
        );
    }

    public Take5Rules Rules { get; }

    public (string Purpose, bool IsSealed)? Owed => _match.Owed;

    public StackedGame Deal(int[] starters, params int[][] hands)
    {
        // Only a draw clears the one that is owed; the laid-out deal then replaces what it gave.
        _match.TakeDraw(new DrawRandom(new byte[32]));
        Rules.BeginRound(new Deal(hands, starters), _match);
        _lines.Clear();
        return this;
    }

    public Refusal? Send(int seat, string move) => _match.Apply(seat, (Move)TableCommandParser.Parse(move).Value!);

    /// <summary>Plays one card for each seat, and gives the lines from <c>played</c> on.</summary>
    public List<string> Turn(params int[] faces)
    {
        Assert.All(faces.Index(), card => Assert.Null(Send(card.Index + 1, $"card {card.Item}")));
        return [.. TakeLines().SkipWhile(line => !line.StartsWith("played", StringComparison.Ordinal))];
    }

    public List<string> TakeLines()
    {
        List<string> lines = [.. _lines];
        _lines.Clear();
        return lines;
    }
}

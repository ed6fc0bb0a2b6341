using System.Text;
using Fairdice.Engine.Story.Evaluation;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>Answers <c>tree request</c> and <c>path request</c>.</summary>
internal sealed class StoryAnswers(Tale tale)
{
    private const int MaxWholeBytes = 3800;

    // A long story's tree takes a while to write, so however many ask between two moves, it is written once.
    private (long Steps, List<TableEvent.GameLine> Lines)? _tree;

    public Result<IEnumerable<TableEvent.GameLine>> To(Move request) =>
        (request.Verb, request.Arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)) switch
        {
            ("tree", [_]) => Tree(),
            ("path", [_, var text]) when Decimals.Read(text) is { } number => Path(number),
            _ => Refusal.Syntax("expected `tree request` or `path request NODE`"),
        };

    private static List<TableEvent.GameLine> Lines(string verb, string lead, byte[] answer)
    {
        if (answer.Length <= MaxWholeBytes)
        {
            return [new(verb, lead + Encoding.UTF8.GetString(answer))];
        }

        var parts = WireText.Base64Parts(answer).Select(part => new TableEvent.GameLine(verb, $"part {part}"));
        return [.. parts, new(verb, "end")];
    }

    private Result<IEnumerable<TableEvent.GameLine>> Path(int number) =>
        tale.Find(number) is { } node
            ? Lines("path", $"{number} ", Encoding.UTF8.GetBytes(NodePath.Of(node)))
            : Refusal.IllegalMove($"there is no node {number}");

    private List<TableEvent.GameLine> Tree()
    {
        if (_tree?.Steps != tale.Budget.Steps.Spent)
        {
            _tree = (tale.Budget.Steps.Spent, Lines("tree", "", TreeJson.Write(tale.Root)));
        }

        return _tree.Value.Lines;
    }
}

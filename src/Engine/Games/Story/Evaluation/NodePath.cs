using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>
/// A node's path, such as <c>@start/c3/s2/@opening</c>, and the digest that stands for it in signatures.
/// </summary>
internal static class NodePath
{
    public static string Of(Node node) => string.Concat(Lineage(node, _ => true).Select(StepTo));

    /// <summary>Each digest is worked out once, from its parent's.</summary>
    public static string DigestOf(Node node)
    {
        foreach (var next in Lineage(node, above => above.PathDigest is null))
        {
            next.PathDigest = Convert.ToHexStringLower(Sha256Text.Hash(next.Parent?.PathDigest + StepTo(next)));
        }

        return node.PathDigest!;
    }

    private static Stack<Node> Lineage(Node node, Func<Node, bool> isWanted)
    {
        var lineage = new Stack<Node>();
        for (var above = node; above is not null && isWanted(above); above = above.Parent)
        {
            lineage.Push(above);
        }

        return lineage;
    }

    private static string StepTo(Node node)
    {
        string name = (node.Input is null ? "@" : "$") + node.Name;
        string part = node.Within switch
        {
            Part.Preamble => "pre",
            Part.Postamble => "post",
            _ => $"c{Decimals.Write(node.Parent?.Choice ?? 0)}",
        };
        return node.Parent is null ? name : $"/{part}/s{Decimals.Write(node.Position)}/{name}";
    }
}

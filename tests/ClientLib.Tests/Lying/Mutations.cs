using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fairdice.Engine.Receipts;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>Seeded changes to lines and to signed JSON. They know no game, so anything with lines can be put under them.</summary>
internal static class Mutations
{
    private const int FurthestMove = 6;

    /// <summary>Drops, repeats, delays, hastens or swaps one of the steps that start with <c>&lt; </c>.</summary>
    public static List<string> Reorder(IReadOnlyList<string> steps, Random random)
    {
        List<string> changed = [.. steps];
        int at = PickLine(steps, random);
        int other = Math.Clamp(at + random.Next(-FurthestMove, FurthestMove + 1), 0, steps.Count - 1);
        switch (random.Next(4))
        {
            case 0:
                changed.RemoveAt(at);
                break;
            case 1:
                changed.Insert(random.Next(2) == 0 ? at : other, steps[at]);
                break;
            case 2 when steps[other].StartsWith('<'):
                (changed[at], changed[other]) = (steps[other], steps[at]);
                break;
            default:
                changed.RemoveAt(at);
                changed.Insert(other, steps[at]);
                break;
        }

        return changed;
    }

    /// <summary>Changes one field of one line, its verb included.</summary>
    public static List<string> ChangeField(IReadOnlyList<string> steps, Random random)
    {
        List<string> changed = [.. steps];
        int at = PickLine(steps, random);
        changed[at] = "< " + ChangeWord(steps[at][2..], Relatives(steps, steps[at]), random);
        return changed;
    }

    /// <summary>Changes, drops, repeats or swaps one member of a signed document, and signs it again.</summary>
    public static byte[] ChangeMember(byte[] file, Random random)
    {
        var root = JsonNode.Parse(file)!.AsObject();
        root.Remove("signature");
        var nodes = Descendants(root).ToList();
        var node = nodes[random.Next(nodes.Count)];
        var relatives = nodes
            .Where(other => other is JsonValue && NameOf(other) == NameOf(node))
            .Select(other => $"{other}");
        switch (node, node.Parent, random.Next(6))
        {
            case (_, JsonArray list, < 2):
                list.Remove(node);
                break;
            case (_, JsonArray list, var kind):
                var copy = node.DeepClone();
                _ = kind < 4 && list.Remove(node);
                list.Insert(random.Next(list.Count + 1), copy);
                break;
            case (JsonValue value, _, > 0):
                value.ReplaceWith(ChangeValue(value, [.. relatives], random));
                break;
            case (JsonArray { Count: > 0 } list, _, > 1) when list[random.Next(list.Count)] is JsonObject item:
                string flag = random.GetItems(["house", "owed", "sealed"], 1)[0];
                item[flag] = item[flag] is null;
                break;
            default:
                node.Parent!.AsObject().Remove(node.GetPropertyName());
                break;
        }

        return Sign(root);
    }

    public static byte[] Sign(JsonObject document)
    {
        document.Remove("signature");
        document["signature"] = Script.ServerKey.Sign(CanonicalJson.Write(JsonSerializer.SerializeToElement(document)));
        return Encoding.UTF8.GetBytes(document.ToJsonString());
    }

    /// <summary>Changes one digit of some hex.</summary>
    public static string Spoil(string hex, Random random)
    {
        int at = random.Next(hex.Length);
        return $"{hex[..at]}{(hex[at] == '1' ? '2' : '1')}{hex[(at + 1)..]}";
    }

    private static int PickLine(IReadOnlyList<string> steps, Random random)
    {
        int[] lines = [.. Enumerable.Range(0, steps.Count).Where(index => steps[index].StartsWith('<'))];
        return lines[random.Next(lines.Length)];
    }

    private static string[] Relatives(IReadOnlyList<string> steps, string step) =>
        [.. steps.Where(other => other.Split(' ')[1] == step.Split(' ')[1]).Select(other => other[2..])];

    private static string ChangeWord(string text, string[] relatives, Random random)
    {
        string[] words = text.Split(' ');
        int at = words.Length > 1 && random.Next(8) > 0 ? random.Next(1, words.Length) : random.Next(words.Length);
        string borrowed = relatives[random.Next(relatives.Length)].Split(' ').ElementAtOrDefault(at) ?? "x";
        words[at] = random.Next(8) switch
        {
            0 => random.GetItems(["-", "0", "", "fair", "fail", "fraud", "closed", "alice", "999"], 1)[0],
            < 3 when borrowed != words[at] => borrowed,
            _ => Nudge(words[at], random),
        };
        return string.Join(' ', words);
    }

    private static string Nudge(string word, Random random)
    {
        if (Decimals.Read(word) is { } number)
        {
            return Decimals.Write(Math.Abs(number + random.GetItems([-1, 1, 2], 1)[0]));
        }

        if (word is [>= 'A' and <= 'D'])
        {
            return word == "A" ? "B" : "A";
        }

        return word.Length == 0 ? "x" : Spoil(word, random);
    }

    private static JsonNode ChangeValue(JsonValue value, string[] relatives, Random random) =>
        value.GetValueKind() switch
        {
            JsonValueKind.Number => value.GetValue<int>() + random.GetItems([-1, 1, 2], 1)[0],
            JsonValueKind.String => ChangeWord(value.GetValue<string>(), relatives, random),
            _ => !value.GetValue<bool>(),
        };

    private static string? NameOf(JsonNode node) => node.Parent is JsonObject ? node.GetPropertyName() : null;

    private static IEnumerable<JsonNode> Descendants(JsonNode node)
    {
        IEnumerable<JsonNode?> children = node switch
        {
            JsonObject members => members.Select(member => member.Value),
            JsonArray items => items,
            _ => [],
        };
        return children.OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));
    }
}

using System.Buffers;
using System.Text.Json;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>Writes a story's tree as compact JSON, however deep it is.</summary>
internal static class TreeJson
{
    private static readonly (Part Part, string Name)[] Parts =
    [
        (Part.Preamble, "pre"),
        (Part.Body, "child"),
        (Part.Postamble, "post"),
    ];

    public static byte[] Write(Node root)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { MaxDepth = int.MaxValue, SkipValidation = true };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            var unfinished = new Stack<IEnumerator<Node>>([WriteNode(json, root)]);
            while (unfinished.TryPeek(out var writing))
            {
                if (writing.MoveNext())
                {
                    unfinished.Push(WriteNode(json, writing.Current));
                }
                else
                {
                    unfinished.Pop().Dispose();
                }
            }
        }

        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>Stops at each child, for the caller to write it.</summary>
    private static IEnumerator<Node> WriteNode(Utf8JsonWriter json, Node node)
    {
        json.WriteStartObject();
        WriteFields(json, node);
        int nextChild = 0;
        foreach (var (part, name) in Parts)
        {
            int reached = ReachedIn(node, part);
            bool isChosenBody = part == Part.Body && node is { Choice: not null, Input: null };
            if (reached == 0 && !isChosenBody)
            {
                continue;
            }

            json.WriteStartArray(name);
            for (int position = 1; position <= reached; position++)
            {
                var child = node.Children?.ElementAtOrDefault(nextChild);
                if (child?.Within == part && child.Position == position)
                {
                    nextChild++;
                    yield return child;
                }
                else
                {
                    json.WriteNullValue();
                }
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    /// <summary>How many items of a part the story has come to.</summary>
    private static int ReachedIn(Node node, Part part)
    {
        if (part > node.Part)
        {
            return 0;
        }

        return part == node.Part ? node.Reached : node.ItemsOf(part).Length;
    }

    private static void WriteFields(Utf8JsonWriter json, Node node)
    {
        json.WriteString("name", node.Name);
        json.WriteString("type", node.Input is null ? "nonterm" : "input");
        json.WriteNumber("owner", node.Owner);
        if (node.Number > 0)
        {
            json.WriteNumber("node", node.Number);
        }

        if (node.Choice is { } choice)
        {
            json.WriteNumber("choice", choice);
        }

        if (node.Answer is not null)
        {
            json.WriteString("text", node.Answer);
        }

        if (node.Signature is not null)
        {
            json.WriteString("sig", node.Signature);
        }
    }
}

using System.Text.Json;

namespace Fairdice.Protocol.Bayeux;

/// <summary>A node of a story's compact tree, as a table gives it or a player publishes it.</summary>
internal sealed class StoryTree
{
    /// <summary>The fields that hold a node's items, in the story's order.</summary>
    public static readonly string[] PartNames = ["pre", "child", "post"];

    public string? Name { get; private set; }

    public int? Owner { get; private set; }

    public int? Node { get; private set; }

    public int? Choice { get; private set; }

    public string? Text { get; private set; }

    /// <summary>One for each of <see cref="PartNames"/>. An item that is no node is null.</summary>
    public List<StoryTree?>?[] Parts { get; } = new List<StoryTree?>?[PartNames.Length];

    public bool IsExpanded => Choice is not null || Text is not null;

    /// <summary>
    /// Reads from the start of a tree to its end, with a stack of its own since a tree is as deep as its story is long.
    /// </summary>
    /// <exception cref="JsonException">It is not a tree.</exception>
    public static StoryTree Read(ref Utf8JsonReader reader)
    {
        var root = Begin(reader.TokenType);
        var open = new Stack<(StoryTree Node, List<StoryTree?>? Items)>([(root, null)]);
        while (open.TryPop(out var top))
        {
            if (top.Items is null)
            {
                if (reader.NextField() is { } field)
                {
                    open.Push((top.Node, top.Node.ReadField(field, ref reader)));
                }
            }
            else if (reader.Read() && reader.TokenType == JsonTokenType.EndArray)
            {
                open.Push((top.Node, null));
            }
            else
            {
                open.Push(top);
                top.Items.Add(reader.TokenType == JsonTokenType.Null ? null : Begin(reader.TokenType));
                if (top.Items[^1] is { } child)
                {
                    open.Push((child, null));
                }
            }
        }

        return root;
    }

    public static StoryTree Parse(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = int.MaxValue });
        reader.Read();
        return Read(ref reader);
    }

    private static StoryTree Begin(JsonTokenType token) =>
        token == JsonTokenType.StartObject ? new StoryTree() : throw new JsonException();

    private static int? ReadNumber(ref Utf8JsonReader reader)
    {
        if (reader.TokenType == JsonTokenType.Null)
        {
            return null;
        }

        if (reader.NumberOrNull() is not (>= 0 and <= int.MaxValue and var number) || !double.IsInteger(number))
        {
            throw new JsonException();
        }

        return (int)number;
    }

    /// <summary>Gives the list to fill, if the field opens one.</summary>
    private List<StoryTree?>? ReadField(string field, ref Utf8JsonReader reader)
    {
        int part = Array.IndexOf(PartNames, field);
        if (part >= 0 && reader.TokenType != JsonTokenType.Null)
        {
            Parts[part] = reader.TokenType == JsonTokenType.StartArray ? [] : throw new JsonException();
            return Parts[part];
        }

        switch (field)
        {
            case "name":
                Name = reader.StringOrNull();
                break;
            case "text":
                Text = reader.StringOrNull();
                break;
            case "owner":
                Owner = ReadNumber(ref reader);
                break;
            case "node":
                Node = ReadNumber(ref reader);
                break;
            case "choice":
                Choice = ReadNumber(ref reader);
                break;
        }

        reader.Skip();
        return null;
    }
}

using System.Text.Json;

namespace Fairdice.Protocol.Bayeux;

/// <summary>What the server reads of a Message, GrammarRequest or Quit that a client publishes.</summary>
internal sealed class StoryPublication
{
    /// <summary>The <c>key</c> of each entry of <c>player</c> that has one.</summary>
    public List<string> Keys { get; } = [];

    public StoryTree? Tree { get; private set; }

    public bool HasGrammar { get; private set; }

    public bool IsQuit { get; private set; }

    public static Result<StoryPublication> Parse(ReadOnlySpan<byte> data)
    {
        var reader = new Utf8JsonReader(data, new JsonReaderOptions { MaxDepth = BayeuxParser.MaxDepth });
        var read = new StoryPublication();
        try
        {
            if (reader.Read() && reader.TokenType == JsonTokenType.StartObject)
            {
                for (; reader.NextField() is { } field; reader.Skip())
                {
                    read.Take(field, reader);
                }

                return read;
            }
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException)
        {
            return Refusal.Syntax(
                "a tree is an object whose child list holds nulls and trees and whose choice is a whole number"
            );
        }

        return Refusal.Syntax("the data must be a Message object");
    }

    private void Take(string field, Utf8JsonReader value)
    {
        switch (field)
        {
            case "player" when value.TokenType == JsonTokenType.StartArray:
                for (; value.Read() && value.TokenType != JsonTokenType.EndArray; value.Skip())
                {
                    var entry = value;
                    if (entry.Find("key") && entry.StringOrNull() is { } key)
                    {
                        Keys.Add(key);
                    }
                }

                break;
            case "tree" when value.TokenType != JsonTokenType.Null:
                Tree = StoryTree.Read(ref value);
                break;
            case "grammar":
                HasGrammar = value.TokenType != JsonTokenType.Null;
                break;
            case "quit":
                IsQuit = value.TokenType == JsonTokenType.True;
                break;
        }
    }
}

using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Fairdice.Protocol.Bayeux;

/// <summary>Reads a request: a list of messages, or a lone one.</summary>
internal static class BayeuxParser
{
    public const int MaxMessages = 1000;
    public const int MaxIdBytes = 128;

    /// <summary>A story's tree nests two deeper with each expansion, and nothing here recurses.</summary>
    public const int MaxDepth = 10_000;

    public static Result<List<BayeuxMessage>> Parse(ReadOnlySpan<byte> request)
    {
        request = request.StartsWith(Encoding.UTF8.Preamble) ? request[Encoding.UTF8.Preamble.Length..] : request;
        if (!Utf8.IsValid(request))
        {
            return Refusal.Syntax("the request is not UTF-8");
        }

        try
        {
            var reader = new Utf8JsonReader(request, new JsonReaderOptions { MaxDepth = MaxDepth });
            var messages = ReadAll(ref reader, request);
            reader.Read();
            return messages;
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException)
        {
            return Refusal.Syntax($"the request is not JSON or nests deeper than {MaxDepth}");
        }
    }

    private static Result<List<BayeuxMessage>> ReadAll(ref Utf8JsonReader reader, ReadOnlySpan<byte> request)
    {
        var messages = new List<BayeuxMessage>(1);
        bool isList = reader.Read() && reader.TokenType == JsonTokenType.StartArray;
        while (isList ? reader.Read() && reader.TokenType != JsonTokenType.EndArray : messages.Count == 0)
        {
            if (reader.TokenType != JsonTokenType.StartObject || messages.Count == MaxMessages)
            {
                return Refusal.Syntax($"a request is a message object or a list of at most {MaxMessages} of them");
            }

            messages.Add(ReadMessage(ref reader, request));
        }

        return messages.Exists(message => message.Id?.Length > MaxIdBytes)
            ? Refusal.Syntax($"an id may hold at most {MaxIdBytes} characters")
            : messages;
    }

    private static BayeuxMessage ReadMessage(ref Utf8JsonReader reader, ReadOnlySpan<byte> request)
    {
        var message = new BayeuxMessage();
        while (reader.NextField() is { } field)
        {
            // Each field is read from a copy, and the reader itself skips to the next whatever the value holds.
            var value = reader;
            reader.Skip();
            var json = request[(int)value.TokenStartIndex..(int)reader.BytesConsumed];
            Take(message, field, value, json);
        }

        return message;
    }

    private static void Take(BayeuxMessage message, string field, Utf8JsonReader value, ReadOnlySpan<byte> json)
    {
        switch (field)
        {
            case "channel":
                message.Channel = value.StringOrNull();
                break;
            case "clientId":
                message.ClientId = value.StringOrNull();
                break;
            case "id":
                bool isScalar = value.TokenType is JsonTokenType.String or JsonTokenType.Number;
                message.Id = isScalar ? Encoding.UTF8.GetString(json) : null;
                break;
            case "version":
                message.Version = value.StringOrNull();
                break;
            case "supportedConnectionTypes":
                message.SupportedConnectionTypes = ReadStrings(value);
                break;
            case "connectionType":
                message.ConnectionType = value.StringOrNull();
                break;
            case "subscription":
                message.Subscriptions = ReadStrings(value);
                message.SubscriptionJson = message.Subscriptions is null ? null : Encoding.UTF8.GetString(json);
                break;
            case "advice":
                message.TimeoutMilliseconds = NumberIn(value, "timeout");
                break;
            case "ext":
                message.Password = StringIn(value, "password");
                message.RejoinKey = StringIn(value, "rejoin");
                break;
            case "data":
                message.Data = json.ToArray();
                break;
        }
    }

    private static double? NumberIn(Utf8JsonReader value, string field) =>
        value.Find(field) ? value.NumberOrNull() : null;

    private static string? StringIn(Utf8JsonReader value, string field) =>
        value.Find(field) ? value.StringOrNull() : null;

    private static List<string>? ReadStrings(Utf8JsonReader value)
    {
        if (value.TokenType != JsonTokenType.StartArray)
        {
            return value.StringOrNull() is { } lone ? [lone] : null;
        }

        var strings = new List<string>();
        while (value.Read() && value.StringOrNull() is { } text)
        {
            strings.Add(text);
        }

        return value.TokenType == JsonTokenType.EndArray ? strings : null;
    }
}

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
            _ = field switch
            {
                "channel" => message.Channel = value.StringOrNull(),
                "clientId" => message.ClientId = value.StringOrNull(),
                "id" => message.Id = value.TokenType is JsonTokenType.String or JsonTokenType.Number
                    ? Encoding.UTF8.GetString(json)
                    : null,
                "version" => message.Version = value.StringOrNull(),
                "supportedConnectionTypes" => message.SupportedConnectionTypes = ReadStrings(value),
                "connectionType" => message.ConnectionType = value.StringOrNull(),
                "subscription" => message.SubscriptionJson = (message.Subscriptions = ReadStrings(value)) is null
                    ? null
                    : Encoding.UTF8.GetString(json),
                "advice" => message.TimeoutMilliseconds =
                    value.Find("timeout")
                    && value.TokenType == JsonTokenType.Number
                    && value.TryGetDouble(out double timeout)
                        ? timeout
                        : null,
                "ext" => (message.Password, message.RejoinKey) = (
                    StringIn(value, "password"),
                    StringIn(value, "rejoin")
                ),
                "data" => message.Data = json.ToArray(),
                _ => (object?)null,
            };
        }

        return message;
    }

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

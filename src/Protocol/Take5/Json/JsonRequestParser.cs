using System.Text.Json;

namespace Fairdice.Protocol.Take5.Json;

/// <summary>
/// Reads one message from the JSON door. Members that it does not know are ignored, and errors never quote a value.
/// </summary>
internal static class JsonRequestParser
{
    private static readonly JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false };
    private static readonly string[] TextOptions = ["name", "game", "password", "key"];

    public static Result<JsonRequest> Parse(byte[] message)
    {
        try
        {
            using var document = JsonDocument.Parse(message, Strict);
            var data = Member(document.RootElement, "data");
            return TextOf(Member(document.RootElement, "type")) switch
            {
                "register_request" => ReadRegister(data),
                "play_response" => ReadCard(data),
                "choose_response" => ReadStack(data),
                _ => Refusal.Syntax("a message needs a type of register_request, play_response or choose_response"),
            };
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException)
        {
            return Refusal.Syntax("a message must be valid JSON in UTF-8, with no member named twice");
        }
    }

    private static Result<JsonRequest> ReadRegister(JsonElement? data)
    {
        if (data is not { } options)
        {
            return new JsonRequest.Register(HasData: false);
        }

        if (options.ValueKind != JsonValueKind.Object)
        {
            return Refusal.Syntax(
                "the data of a register_request is null, or an object with any of name, game, password, key and receipt"
            );
        }

        string? wrong = Array.Find(TextOptions, name =>
            Member(options, name) is { ValueKind: not JsonValueKind.String }
        );
        if (wrong is not null)
        {
            return Refusal.Syntax($"{wrong} must be a string");
        }

        if (Member(options, "receipt") is { ValueKind: not (JsonValueKind.True or JsonValueKind.False) })
        {
            return Refusal.Syntax("receipt must be true or false");
        }

        var register = new JsonRequest.Register(HasData: true)
        {
            Name = TextOf(Member(options, "name")),
            Game = TextOf(Member(options, "game"))?.Trim(),
            Password = TextOf(Member(options, "password")),
            Key = TextOf(Member(options, "key"))?.Trim(),
            WantsReceipt = Member(options, "receipt")?.GetBoolean() ?? false,
        };
        return register.Game is { } game && !Names.IsValid(game)
            ? Refusal.Syntax($"game must be a table's name, which is {Names.Rule}")
            : register;
    }

    private static Result<JsonRequest> ReadCard(JsonElement? card)
    {
        if (WholeNumber(Member(card, "face")) is not { } face || WholeNumber(Member(card, "bull")) is not { } bull)
        {
            return Refusal.Syntax(
                """the data of a play_response is a card as it was dealt, such as {"face":55,"bull":7}"""
            );
        }

        return new JsonRequest.Play(face, bull);
    }

    private static Result<JsonRequest> ReadStack(JsonElement? data)
    {
        if (TextOf(data) is not { } name)
        {
            return Refusal.Syntax("""the data of a choose_response is one of "A", "B", "C" and "D", as a string""");
        }

        return Take5Parser.ReadStack(name) is { } stack ? new JsonRequest.Choose(stack) : Take5Parser.NoSuchStack;
    }

    /// <summary>Null where the member is missing or null.</summary>
    private static JsonElement? Member(JsonElement? holder, string name)
    {
        if (holder is not { ValueKind: JsonValueKind.Object } members || !members.TryGetProperty(name, out var member))
        {
            return null;
        }

        return member.ValueKind == JsonValueKind.Null ? null : member;
    }

    private static string? TextOf(JsonElement? element) =>
        element is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    // Some languages write every number as a float.
    private static int? WholeNumber(JsonElement? element)
    {
        if (element is not { ValueKind: JsonValueKind.Number } number || !number.TryGetDouble(out double value))
        {
            return null;
        }

        return double.IsInteger(value) && value is >= 0 and <= int.MaxValue ? (int)value : null;
    }
}

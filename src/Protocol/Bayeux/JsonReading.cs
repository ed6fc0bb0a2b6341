using System.Text.Json;

namespace Fairdice.Protocol.Bayeux;

/// <summary>Steps through JSON that may nest too deeply for a document model.</summary>
internal static class JsonReading
{
    /// <summary>Moves to the value of an object's next field, and gives its name. Null at the object's end.</summary>
    public static string? NextField(ref this Utf8JsonReader reader)
    {
        string? name = reader.Read() && reader.TokenType == JsonTokenType.PropertyName ? reader.GetString() : null;
        return name is not null && reader.Read() ? name : null;
    }

    /// <summary>Moves from the start of an object to the value of one of its fields.</summary>
    public static bool Find(ref this Utf8JsonReader reader, string name)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            return false;
        }

        while (reader.NextField() is { } field)
        {
            if (field == name)
            {
                return true;
            }

            reader.Skip();
        }

        return false;
    }

    public static double? NumberOrNull(ref this Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out double number) ? number : null;

    public static string? StringOrNull(ref this Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.String ? reader.GetString() : null;
}

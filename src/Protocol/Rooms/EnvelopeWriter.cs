using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Fairdice.Protocol.Rooms;

/// <summary>
/// Renders envelopes as UTF-8. Each result lies in this thread's <see cref="JsonScratch"/>, so copy it before the next
/// call.
/// </summary>
internal static class EnvelopeWriter
{
    private static readonly JsonEncodedText[] Intents =
    [
        .. Enum.GetNames<Intent>().Select(name => JsonEncodedText.Encode(name)),
    ];
    private static readonly SearchValues<byte> Printable = SearchValues.Create([
        .. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (byte)code),
    ]);

    /// <summary>The dialect of members whose id the server issued.</summary>
    public static ReadOnlySpan<byte> Plain(RoomEnvelope envelope)
    {
        var json = Begin(envelope);
        json.WriteNumber("Time"u8, envelope.TimeMilliseconds / 1000);
        json.WriteString("Intent"u8, Intents[(int)envelope.Intent]);
        if (envelope.Body is { } body)
        {
            json.WritePropertyName("Body"u8);
            if (JsonText.IsValid(body))
            {
                json.WriteRawValue(body, skipInputValidation: true);
            }
            else
            {
                json.WriteStringValue(Encoding.UTF8.GetString(body));
            }
        }

        json.WriteEndObject();
        return JsonScratch.End();
    }

    /// <summary>The dialect of members who bring their own id.</summary>
    public static ReadOnlySpan<byte> Numbered(RoomEnvelope envelope, bool isReceipt)
    {
        var json = Begin(envelope);
        json.WriteNumber("Num"u8, envelope.Num);
        json.WriteNumber("Time"u8, envelope.TimeMilliseconds);
        json.WriteString("Intent"u8, Intents[(int)envelope.Intent]);
        json.WriteBoolean("Receipt"u8, isReceipt);
        if (envelope.Body is { } body)
        {
            json.WriteBase64String("Body"u8, body);
        }
        else
        {
            json.WriteNull("Body"u8);
        }

        json.WriteEndObject();
        return JsonScratch.End();
    }

    /// <summary>The text door's <c>room ROOM JSON</c>, with its line end. The array is the caller's own.</summary>
    public static byte[] Line(string room, RoomEnvelope envelope)
    {
        var json = Plain(envelope);
        json = json.ContainsAnyExcept(Printable) ? OnOneLine(json) : json;
        byte[] line = new byte["room  \r\n".Length + Encoding.UTF8.GetByteCount(room) + json.Length];
        "room "u8.CopyTo(line);
        int nameEnd = "room ".Length + Encoding.UTF8.GetBytes(room, line.AsSpan("room ".Length));
        line[nameEnd] = (byte)' ';
        json.CopyTo(line.AsSpan(nameEnd + 1));
        "\r\n"u8.CopyTo(line.AsSpan(^2));
        return line;
    }

    // In valid JSON a tab or a line end can only be white space, and any other unsafe character can only be inside a
    // string. So the value stays the same.
    private static byte[] OnOneLine(ReadOnlySpan<byte> json)
    {
        var safe = new StringBuilder(json.Length);
        foreach (char letter in Encoding.UTF8.GetString(json))
        {
            if (letter is '\t' or '\r' or '\n')
            {
                safe.Append(' ');
            }
            else if (WireText.IsUnsafe(letter))
            {
                safe.Append(@"\u").Append(((int)letter).ToString("x4", null));
            }
            else
            {
                safe.Append(letter);
            }
        }

        return Encoding.UTF8.GetBytes(safe.ToString());
    }

    private static Utf8JsonWriter Begin(RoomEnvelope envelope)
    {
        var json = JsonScratch.Begin();
        json.WriteStartObject();
        WriteIds(json, "From"u8, envelope.From);
        WriteIds(json, "To"u8, envelope.To);
        return json;
    }

    private static void WriteIds(Utf8JsonWriter json, ReadOnlySpan<byte> field, string[] ids)
    {
        json.WriteStartArray(field);
        foreach (string id in ids)
        {
            json.WriteStringValue(id);
        }

        json.WriteEndArray();
    }
}

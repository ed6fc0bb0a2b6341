using System.Text.Json;
using Fairdice.Protocol.Rooms;

namespace Fairdice.Protocol.Bayeux;

/// <summary>Renders the server's messages as UTF-8.</summary>
internal static class BayeuxWriter
{
    /// <param name="request">What it answers.</param>
    /// <param name="error">Null for success.</param>
    /// <param name="writeMore">Adds the fields that only this kind of reply has.</param>
    public static byte[] Reply(BayeuxMessage request, BayeuxError? error, Action<Utf8JsonWriter>? writeMore = null)
    {
        var json = Begin(request.Channel, request.Id);
        json.WriteBoolean("successful", error is null);
        if (error is not null)
        {
            json.WriteString("error", error.ToString());
        }
        else if (request.ClientId is not null && request.Channel != Channels.Handshake)
        {
            json.WriteString("clientId", request.ClientId);
        }

        if (request.SubscriptionJson is not null)
        {
            json.WritePropertyName("subscription");
            json.WriteRawValue(request.SubscriptionJson, skipInputValidation: true);
        }

        if (error?.Reconnect is { } reconnect)
        {
            WriteAdvice(json, reconnect, hold: null);
        }

        writeMore?.Invoke(json);
        json.WriteEndObject();
        return JsonScratch.End().ToArray();
    }

    public static byte[] Delivery(string channel, ReadOnlySpan<byte> data, string? id)
    {
        var json = Begin(channel, id);
        json.WritePropertyName("data");
        json.WriteRawValue(data, skipInputValidation: true);
        json.WriteEndObject();
        return JsonScratch.End().ToArray();
    }

    /// <summary>Whatever the server sends is a list.</summary>
    public static byte[] List(params IReadOnlyList<byte[]> messages)
    {
        byte[] list = new byte[messages.Sum(message => message.Length) + Math.Max(messages.Count, 1) + 1];
        int written = 0;
        foreach (byte[] message in messages)
        {
            list[written++] = (byte)',';
            message.CopyTo(list, written);
            written += message.Length;
        }

        list[0] = (byte)'[';
        list[^1] = (byte)']';
        return list;
    }

    public static void WriteAdvice(Utf8JsonWriter json, string reconnect, TimeSpan? hold)
    {
        json.WriteStartObject("advice");
        json.WriteString("reconnect", reconnect);
        json.WriteNumber("interval", 0);
        if (hold is { } timeout)
        {
            json.WriteNumber("timeout", (long)timeout.TotalMilliseconds);
        }

        json.WriteEndObject();
    }

    private static Utf8JsonWriter Begin(string? channel, string? id)
    {
        var json = JsonScratch.Begin();
        json.WriteStartObject();
        if (id is not null)
        {
            json.WritePropertyName("id");
            json.WriteRawValue(id, skipInputValidation: true);
        }

        if (channel is not null)
        {
            json.WriteString("channel", channel);
        }

        return json;
    }
}

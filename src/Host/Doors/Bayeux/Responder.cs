using System.Text.Json;
using Fairdice.Host.Doors.Bayeux.Boswell;
using Fairdice.Host.Operations.Access;
using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;
using static Fairdice.Protocol.Bayeux.BayeuxWriter;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>Answers Bayeux messages, whichever transport brought them.</summary>
internal sealed class Responder(Broker broker, StoryChannels stories, Gate gate)
{
    private static readonly string[] ConnectionTypes =
    [
        "websocket",
        "long-polling",
        "cross-origin-long-polling",
        "callback-polling",
    ];

    /// <summary>The one reply to a request that cannot be read.</summary>
    public static byte[] Unreadable(Refusal refusal) =>
        Reply(new BayeuxMessage(), BayeuxError.BadRequest(refusal.Text));

    public async ValueTask AnswerAsync(IReadOnlyList<BayeuxMessage> messages, Exchange exchange, Pace pace)
    {
        foreach (var message in messages)
        {
            await pace.WaitAsync();
            if (await AnswerAsync(message, exchange) is { } reply)
            {
                exchange.Replies.Add(reply);
            }
        }
    }

    private static byte[]? Connect(BayeuxMessage message, BayeuxClient client, Exchange exchange)
    {
        if (message.ConnectionType is not { } type || !ConnectionTypes.Contains(type))
        {
            return Reply(
                message,
                message.ConnectionType is null
                    ? BayeuxError.Missing("connectionType")
                    : Unsupported(message.ConnectionType)
            );
        }

        // A request holds only its last connect.
        byte[]? earlier = exchange.Connect?.Reply;
        var hold = TimeSpan.FromMilliseconds(
            Math.Clamp(message.TimeoutMilliseconds ?? double.MaxValue, 0, Mailbox.LongestHold.TotalMilliseconds)
        );
        exchange.Connect = new HeldConnect(
            Reply(message, null, json => WriteAdvice(json, "retry", Mailbox.LongestHold)),
            client.Mailbox,
            client.Mailbox.HoldAsync(hold)
        );
        return earlier;
    }

    private static BayeuxError Unsupported(string types) => new(301, types, "Connection types not supported");

    private static BayeuxError? CheckSubscriptions(BayeuxMessage message) =>
        message.Subscriptions is not [_, ..] channels
            ? BayeuxError.Missing("subscription")
            : channels
                .Select(channel =>
                    channel.Length > Channels.MaxLength || !(Channels.IsName(channel) || Channels.IsPattern(channel))
                        ? BayeuxError.InvalidChannel(channel)
                    : Channels.IsMeta(channel) || Channels.IsService(channel) ? BayeuxError.Forbidden(channel)
                    : null
                )
                .FirstOrDefault(error => error is not null);

    private static void WriteOffer(Utf8JsonWriter json, BayeuxClient? client)
    {
        json.WriteString("version", "1.0");
        json.WriteStartArray("supportedConnectionTypes");
        Array.ForEach(ConnectionTypes, json.WriteStringValue);
        json.WriteEndArray();
        if (client is not null)
        {
            json.WriteString("clientId", client.Id);
            WriteAdvice(json, "retry", Mailbox.LongestHold);
        }
    }

    private async ValueTask<byte[]?> AnswerAsync(BayeuxMessage message, Exchange exchange)
    {
        if (message.Channel is null or Channels.Handshake)
        {
            return message.Channel is null
                ? Reply(message, BayeuxError.Missing("channel"))
                : Handshake(message, exchange);
        }

        if (message.ClientId is null)
        {
            return Channels.IsMeta(message.Channel) ? Reply(message, BayeuxError.Missing("clientId"))
                : CheckPassword(message, exchange) is { } locked ? Reply(message, locked)
                : await PublishAsync(message, message.Channel, null);
        }

        if (broker.Find(message.ClientId) is not { } client)
        {
            return Reply(message, BayeuxError.UnknownClient(message.ClientId));
        }

        exchange.Clients.Add(client);
        client.Mailbox.Heard(exchange.Socket, isConnect: message.Channel == Channels.Connect);
        return message.Channel switch
        {
            Channels.Connect => Connect(message, client, exchange),
            Channels.Subscribe => Reply(
                message,
                CheckSubscriptions(message) ?? await SubscribeAsync(client, message.Subscriptions!)
            ),
            Channels.Unsubscribe => Reply(
                message,
                CheckSubscriptions(message) ?? Done(() => broker.Unsubscribe(client, message.Subscriptions!))
            ),
            Channels.Disconnect => Reply(message, Done(() => broker.Drop(client, saidGoodbye: true))),
            _ => Channels.IsMeta(message.Channel)
                ? Reply(message, BayeuxError.Forbidden(message.Channel))
                : await PublishAsync(message, message.Channel, client),
        };

        static BayeuxError? Done(Action action)
        {
            action();
            return null;
        }
    }

    private byte[] Handshake(BayeuxMessage message, Exchange exchange)
    {
        var error =
            message.Version is null ? BayeuxError.Missing("version")
            : message.SupportedConnectionTypes is not { } types ? BayeuxError.Missing("supportedConnectionTypes")
            : !types.Intersect(ConnectionTypes).Any() ? Unsupported(string.Join(' ', types))
            : CheckPassword(message, exchange);
        var admitted = error is null ? broker.Admit(exchange.Address) : default;
        exchange.Clients.UnionWith(admitted.Value is { } client ? [client] : []);
        return Reply(message, admitted.Refusal is { } full ? BayeuxError.Of(full) : error, json =>
            WriteOffer(json, admitted.Value)
        );
    }

    private BayeuxError? CheckPassword(BayeuxMessage message, Exchange exchange)
    {
        // One wrong guess ends a request's guessing, however many messages it holds.
        var refusal =
            exchange.LackedPassword ? Gate.PasswordNeeded
            : message.Password is { } password ? gate.CheckPassword(exchange.Address, password)
            : exchange.HttpPasswordRefusal;
        exchange.LackedPassword = refusal is not null;
        return refusal is null
            ? null
            : BayeuxError.Of(refusal) with
            {
                Reconnect = refusal.Code == ErrorCodes.BadPassword ? "none" : null,
            };
    }

    private async ValueTask<BayeuxError?> SubscribeAsync(BayeuxClient client, List<string> channels)
    {
        if (broker.Subscribe(client, channels) is { } refusal)
        {
            return BayeuxError.Of(refusal);
        }

        await stories.GreetAsync(client, channels);
        return null;
    }

    private async ValueTask<byte[]> PublishAsync(BayeuxMessage message, string channel, BayeuxClient? client)
    {
        if (!Channels.IsName(channel) || message.Data is null)
        {
            return Reply(
                message,
                Channels.IsName(channel) ? BayeuxError.Missing("data") : BayeuxError.InvalidChannel(channel)
            );
        }

        if (await stories.RefereeAsync(channel, message.Data, client, message.RejoinKey) is { } ruling)
        {
            return Reply(message, ruling.Refusal is null ? null : BayeuxError.Of(ruling.Refusal), ruling.WriteExt);
        }

        if (channel.Length > Channels.MaxLength)
        {
            return Reply(message, BayeuxError.InvalidChannel(channel));
        }

        if (!Channels.IsService(channel) && client?.IsFirstSending(message) != false)
        {
            broker.Publish(new Publication(channel, message.Data, message.Id));
            await stories.OverhearAsync(channel, message.Data);
        }

        return Reply(message, null);
    }
}

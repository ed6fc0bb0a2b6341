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
        if (message.ConnectionType is not { } type)
        {
            return Reply(message, BayeuxError.Missing("connectionType"));
        }

        if (!ConnectionTypes.Contains(type))
        {
            return Reply(message, Unsupported(type));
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
        message.Subscriptions is [_, ..] channels
            ? channels.Select(CheckSubscription).FirstOrDefault(error => error is not null)
            : BayeuxError.Missing("subscription");

    private static BayeuxError? CheckSubscription(string channel)
    {
        bool isWellFormed = Channels.IsName(channel) || Channels.IsPattern(channel);
        if (!isWellFormed || channel.Length > Channels.MaxLength)
        {
            return BayeuxError.InvalidChannel(channel);
        }

        return Channels.IsMeta(channel) || Channels.IsService(channel) ? BayeuxError.Forbidden(channel) : null;
    }

    private static BayeuxError? CheckOffer(BayeuxMessage handshake)
    {
        if (handshake.Version is null)
        {
            return BayeuxError.Missing("version");
        }

        if (handshake.SupportedConnectionTypes is not { } types)
        {
            return BayeuxError.Missing("supportedConnectionTypes");
        }

        return types.Intersect(ConnectionTypes).Any() ? null : Unsupported(string.Join(' ', types));
    }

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
        if (message.Channel is not { } channel)
        {
            return Reply(message, BayeuxError.Missing("channel"));
        }

        if (channel == Channels.Handshake)
        {
            return Handshake(message, exchange);
        }

        if (message.ClientId is null)
        {
            var error = Channels.IsMeta(channel) ? BayeuxError.Missing("clientId") : CheckPassword(message, exchange);
            return error is null ? await PublishAsync(message, channel, client: null) : Reply(message, error);
        }

        if (broker.Find(message.ClientId) is not { } client)
        {
            return Reply(message, BayeuxError.UnknownClient(message.ClientId));
        }

        exchange.Clients.Add(client);
        client.Mailbox.Heard(exchange.Socket, isConnect: channel == Channels.Connect);
        return channel switch
        {
            Channels.Connect => Connect(message, client, exchange),
            Channels.Subscribe => Reply(message, await SubscribeAsync(message, client)),
            Channels.Unsubscribe => Reply(message, Unsubscribe(message, client)),
            Channels.Disconnect => Disconnect(message, client),
            _ when Channels.IsMeta(channel) => Reply(message, BayeuxError.Forbidden(channel)),
            _ => await PublishAsync(message, channel, client),
        };
    }

    private byte[] Handshake(BayeuxMessage message, Exchange exchange)
    {
        if ((CheckOffer(message) ?? CheckPassword(message, exchange)) is { } error)
        {
            return Reply(message, error, json => WriteOffer(json, client: null));
        }

        var admitted = broker.Admit(exchange.Address);
        if (!admitted.Ok)
        {
            return Reply(message, BayeuxError.Of(admitted.Refusal), json => WriteOffer(json, client: null));
        }

        exchange.Clients.Add(admitted.Value);
        return Reply(message, null, json => WriteOffer(json, admitted.Value));
    }

    private byte[] Disconnect(BayeuxMessage message, BayeuxClient client)
    {
        broker.Drop(client, saidGoodbye: true);
        return Reply(message, null);
    }

    private BayeuxError? CheckPassword(BayeuxMessage message, Exchange exchange)
    {
        if (JudgePassword(message, exchange) is not { } refusal)
        {
            return null;
        }

        exchange.LackedPassword = true;
        return BayeuxError.Of(refusal) with { Reconnect = refusal.Code == ErrorCodes.BadPassword ? "none" : null };
    }

    private Refusal? JudgePassword(BayeuxMessage message, Exchange exchange)
    {
        // One wrong guess ends a request's guessing, however many messages it holds.
        if (exchange.LackedPassword)
        {
            return Gate.PasswordNeeded;
        }

        return message.Password is { } password
            ? gate.CheckPassword(exchange.Address, password)
            : exchange.HttpPasswordRefusal;
    }

    private async ValueTask<BayeuxError?> SubscribeAsync(BayeuxMessage message, BayeuxClient client)
    {
        if (CheckSubscriptions(message) is { } error)
        {
            return error;
        }

        if (broker.Subscribe(client, message.Subscriptions!) is { } refusal)
        {
            return BayeuxError.Of(refusal);
        }

        await stories.GreetAsync(client, message.Subscriptions!);
        return null;
    }

    private BayeuxError? Unsubscribe(BayeuxMessage message, BayeuxClient client)
    {
        if (CheckSubscriptions(message) is { } error)
        {
            return error;
        }

        broker.Unsubscribe(client, message.Subscriptions!);
        return null;
    }

    private async ValueTask<byte[]> PublishAsync(BayeuxMessage message, string channel, BayeuxClient? client)
    {
        if (!Channels.IsName(channel))
        {
            return Reply(message, BayeuxError.InvalidChannel(channel));
        }

        if (message.Data is null)
        {
            return Reply(message, BayeuxError.Missing("data"));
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

using System.Net;
using System.Net.WebSockets;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Doors.Transport.WebSockets;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;
using Microsoft.AspNetCore.Http;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>
/// Bayeux over a WebSocket: each message is a request, and replies and deliveries go back as they are ready.
/// </summary>
internal sealed class SocketTransport(Responder responder, LinkWatch watch, ServerSettings settings)
{
    private const int Policy = (int)WebSocketCloseStatus.PolicyViolation;

    public Task ServeAsync(HttpContext context)
    {
        var link = new WebSocketLink(watch, dropsSilent: true);
        var address = context.Connection.RemoteIpAddress;
        var password = HttpGate.CheckPassword(context);
        var handshakeTimer = watch.Services.Time.CreateTimer(
            _ => link.Close(Policy, "No client used this socket in time"),
            null,
            watch.Services.Gate.HandshakeTime,
            Timeout.InfiniteTimeSpan
        );
        return link.AcceptAsync(context, () =>
            ConverseAsync(link, address, new Lazy<Refusal?>(password), handshakeTimer)
        );
    }

    private async Task ConverseAsync(
        WebSocketLink link,
        IPAddress? address,
        Lazy<Refusal?> password,
        ITimer handshakeTimer
    )
    {
        var pace = watch.Services.Gate.NewPace();
        var clients = new HashSet<BayeuxClient>();
        int guesses = 0;
        try
        {
            while (await link.ReceiveAsync(settings.Get(BayeuxLimits.RequestBytes)) is { } request)
            {
                var exchange = new Exchange(address, link, password);
                await AnswerAsync(request, exchange, link, pace);
                if (!clients.IsSupersetOf(exchange.Clients))
                {
                    handshakeTimer.Dispose();
                    clients.RemoveWhere(client => client.IsGone);
                    clients.UnionWith(exchange.Clients);
                }

                guesses += exchange.LackedPassword ? 1 : 0;
                if (guesses == Gate.GuessesPerConnection)
                {
                    link.Close(Policy, "Too many wrong passwords");
                }
            }
        }
        finally
        {
            handshakeTimer.Dispose();
            clients.ToList().ForEach(client => client.Mailbox.SocketEnded(link));
        }
    }

    private static void Send(WebSocketLink link, IReadOnlyList<byte[]> replies)
    {
        link.Send(Frames.Text(BayeuxWriter.List(replies)));
        link.Flush();
    }

    private static async Task SendWhenDueAsync(WebSocketLink link, HeldConnect connect)
    {
        await connect.Due;
        Send(link, [connect.Reply]);
    }

    private async ValueTask AnswerAsync(byte[] request, Exchange exchange, WebSocketLink link, Pace pace)
    {
        var messages = BayeuxParser.Parse(request);
        if (messages.Value is not [_, ..])
        {
            await pace.WaitAsync();
            Send(link, messages.Ok ? [] : [Responder.Unreadable(messages.Refusal)]);
            return;
        }

        await responder.AnswerAsync(messages.Value, exchange, pace);
        if (exchange.Replies.Count > 0)
        {
            Send(link, exchange.Replies);
        }

        // A connect may have moved a queue to this socket.
        link.Flush();
        if (exchange.Connect is { } connect)
        {
            _ = SendWhenDueAsync(link, connect);
        }
    }
}

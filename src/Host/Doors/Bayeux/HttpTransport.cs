using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Web;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>
/// Bayeux by long polling: a POST of JSON or, from a page on another origin, a POST of a form or a GET with a callback.
/// </summary>
internal sealed partial class HttpTransport(Responder responder, DoorServices services, ServerSettings settings)
{
    // A buffer that doubles, the bytes taken from it, and the messages parsed from those.
    private const int CopiesOfRequest = 4;

    public async Task ServeAsync(HttpContext context)
    {
        AllowAnyOrigin(context);
        if (HttpMethods.IsOptions(context.Request.Method))
        {
            context.Response.StatusCode = StatusCodes.Status204NoContent;
            return;
        }

        string? callback = HttpMethods.IsGet(context.Request.Method)
            ? context.Request.Query["jsonp"].FirstOrDefault() ?? "jsonpcallback"
            : null;
        // The request and its answer are in memory for as long as the client takes over them.
        using var holding = services.Budget.NewHolding(context.Connection.RemoteIpAddress);
        try
        {
            var request = callback is null
                ? await ReadBodyAsync(context.Request, holding)
                : ReadQuery(context.Request, callback);
            var messages = request.Ok ? BayeuxParser.Parse(request.Value) : request.Refusal;
            if (messages.Ok)
            {
                await AnswerAsync(context, messages.Value, callback, holding);
                return;
            }

            int status = messages.Refusal.Code switch
            {
                ErrorCodes.TooLong => StatusCodes.Status413PayloadTooLarge,
                ErrorCodes.Limit => StatusCodes.Status429TooManyRequests,
                _ => StatusCodes.Status400BadRequest,
            };
            await WriteAsync(context, status, [Responder.Unreadable(messages.Refusal)], callback: null);
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem))
        {
            context.Abort();
        }
    }

    [GeneratedRegex(@"\A[A-Za-z_$][A-Za-z0-9_$.]{0,99}\z")]
    private static partial Regex CallbackName();

    // The faye client always asks with credentials, which rules out `*`. Nothing here rests on a cookie, so an origin
    // gains nothing by it.
    private static void AllowAnyOrigin(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.Vary = "Origin";
        if (context.Request.Headers.Origin is [{ } origin] && origin.All(letter => letter is > ' ' and <= '~'))
        {
            headers.AccessControlAllowOrigin = origin;
            headers.AccessControlAllowCredentials = "true";
            headers.AccessControlAllowMethods = "GET, POST";
            headers.AccessControlAllowHeaders = "Authorization, Content-Type, Pragma, X-Requested-With";
            headers.AccessControlMaxAge = "86400";
        }
    }

    private static Result<byte[]> ReadQuery(HttpRequest request, string callback)
    {
        if (request.Query["message"] is not [{ } message, ..])
        {
            return Refusal.Syntax("/faye speaks Bayeux; POST it a list of messages as JSON");
        }

        return CallbackName().IsMatch(callback)
            ? Encoding.UTF8.GetBytes(message)
            : Refusal.Syntax("jsonp must be the name of a function");
    }

    private static async Task HoldAsync(
        HttpContext context,
        Exchange exchange,
        HeldConnect connect,
        CancellationToken stopping
    )
    {
        // A poll that has hung up must leave the queue for the next one. A stopping server answers at once.
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        await ((Task)connect.Due.WaitAsync(ending.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        exchange.Replies.Add(connect.Reply);
        bool isLatest = connect.Due.IsCompleted && await connect.Due;
        if (isLatest && !context.RequestAborted.IsCancellationRequested)
        {
            exchange.Replies.AddRange(connect.Mailbox.Take().Select(publication => publication.Json));
        }
    }

    private static Task WriteAsync(HttpContext context, int status, IReadOnlyList<byte[]> messages, string? callback)
    {
        byte[] body = BayeuxWriter.List(messages);
        var response = context.Response;
        response.ContentType = "application/json; charset=utf-8";
        if (callback is not null)
        {
            body = [.. Encoding.UTF8.GetBytes($"/**/{callback}("), .. body, .. ");"u8];
            response.ContentType = "text/javascript; charset=utf-8";
        }

        response.StatusCode = status;
        response.ContentLength = body.Length;
        return response.Body.WriteAsync(body).AsTask();
    }

    private async Task<Result<byte[]>> ReadBodyAsync(HttpRequest request, Holding holding)
    {
        int most = settings.Get(BayeuxLimits.RequestBytes);
        var body = new ArrayBufferWriter<byte>();
        while (body.WrittenCount <= most && await request.Body.ReadAsync(body.GetMemory()) is > 0 and var count)
        {
            body.Advance(count);
            if (holding.TryResize((long)body.WrittenCount * CopiesOfRequest) is { } refusal)
            {
                return refusal;
            }
        }

        if (body.WrittenCount > most)
        {
            return new Refusal(ErrorCodes.TooLong, $"a request may hold at most {most} bytes");
        }

        // A form is known by its start, since curl calls any body one.
        var bytes = body.WrittenSpan;
        return bytes.StartsWith("message="u8)
            ? HttpUtility.UrlDecodeToBytes(bytes["message=".Length..].ToArray())
            : bytes.ToArray();
    }

    private async Task AnswerAsync(HttpContext context, List<BayeuxMessage> messages, string? callback, Holding holding)
    {
        var exchange = new Exchange(
            context.Connection.RemoteIpAddress,
            socket: null,
            new(() => HttpGate.CheckPassword(context))
        );
        await responder.AnswerAsync(messages, exchange, PaceOf(context));
        if (exchange.Connect is { } connect)
        {
            await HoldAsync(context, exchange, connect, services.Lifetime.ApplicationStopping);
        }

        // The answer is written out once more, and Kestrel copies that.
        if (holding.TryResize(holding.Bytes + (3L * exchange.Replies.Sum(reply => reply.Length))) is not null)
        {
            services.Metrics.ClosedSlowReader();
            context.Abort();
            return;
        }

        // A script's status must be 200 for it to run.
        int status = StatusCodes.Status200OK;
        if (exchange.LackedPassword && callback is null)
        {
            status = StatusCodes.Status401Unauthorized;
            context.Response.Headers.WWWAuthenticate = HttpGate.Challenge;
        }

        await WriteAsync(context, status, exchange.Replies, callback);
    }

    /// <summary>A connection's requests share one.</summary>
    private Pace PaceOf(HttpContext context)
    {
        var items = context.Features.GetRequiredFeature<IConnectionItemsFeature>().Items;
        if (!items.ContainsKey(typeof(Pace)))
        {
            items[typeof(Pace)] = services.Gate.NewPace();
        }

        return (Pace)items[typeof(Pace)]!;
    }
}

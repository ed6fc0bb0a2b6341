using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>Bayeux by long polling: a POST of JSON or, from a page on another origin, a POST of a form or a GET with a callback.</summary>
internal sealed partial class HttpTransport(Responder responder, DoorServices services, ServerSettings settings)
{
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
        try
        {
            var request = callback is null
                ? await ReadBodyAsync(context.Request)
                : ReadQuery(context.Request, callback);
            var messages = request.Ok ? BayeuxParser.Parse(request.Value) : request.Refusal;
            await (
                messages.Ok
                    ? AnswerAsync(context, messages.Value, callback)
                    : WriteAsync(
                        context,
                        messages.Refusal.Code == ErrorCodes.TooLong
                            ? StatusCodes.Status413PayloadTooLarge
                            : StatusCodes.Status400BadRequest,
                        [Responder.Unreadable(messages.Refusal)],
                        null
                    )
            );
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem))
        {
            context.Abort();
        }
    }

    [GeneratedRegex(@"\A[A-Za-z_$][A-Za-z0-9_$.]{0,99}\z")]
    private static partial Regex CallbackName();

    // The faye client always asks with credentials, which rules out `*`. Nothing here rests on a cookie, so an origin gains nothing by it.
    private static void AllowAnyOrigin(HttpContext context)
    {
        var headers = context.Response.Headers;
        (headers.CacheControl, headers.Vary) = ("no-store", "Origin");
        if (context.Request.Headers.Origin is [{ } origin] && origin.All(letter => letter is > ' ' and <= '~'))
        {
            (headers.AccessControlAllowOrigin, headers.AccessControlAllowCredentials) = (origin, "true");
            (headers.AccessControlAllowMethods, headers.AccessControlAllowHeaders) = (
                "GET, POST",
                "Authorization, Content-Type, Pragma, X-Requested-With"
            );
            headers.AccessControlMaxAge = "86400";
        }
    }

    private static Result<byte[]> ReadQuery(HttpRequest request, string callback) =>
        request.Query["message"] is not [{ } message, ..]
            ? Refusal.Syntax("/faye speaks Bayeux; POST it a list of messages as JSON")
        : CallbackName().IsMatch(callback) ? Encoding.UTF8.GetBytes(message)
        : Refusal.Syntax("jsonp must be the name of a function");

    private static Task WriteAsync(HttpContext context, int status, IReadOnlyList<byte[]> messages, string? callback)
    {
        byte[] body = BayeuxWriter.List(messages);
        body = callback is null ? body : [.. Encoding.UTF8.GetBytes($"/**/{callback}("), .. body, .. ");"u8];
        var response = context.Response;
        (response.StatusCode, response.ContentType, response.ContentLength) = (
            status,
            $"{(callback is null ? "application/json" : "text/javascript")}; charset=utf-8",
            body.Length
        );
        return response.Body.WriteAsync(body).AsTask();
    }

    private async Task<Result<byte[]>> ReadBodyAsync(HttpRequest request)
    {
        int most = settings.Get(BayeuxLimits.RequestBytes);
        var body = new ArrayBufferWriter<byte>();
        while (body.WrittenCount <= most && await request.Body.ReadAsync(body.GetMemory()) is > 0 and var count)
        {
            body.Advance(count);
        }

        // A form is known by its start, since curl calls any body one.
        return body.WrittenCount > most ? new Refusal(ErrorCodes.TooLong, $"a request may hold at most {most} bytes")
            : body.WrittenSpan.StartsWith("message="u8)
                ? System.Web.HttpUtility.UrlDecodeToBytes(body.WrittenSpan["message=".Length..].ToArray())
            : body.WrittenSpan.ToArray();
    }

    private async Task AnswerAsync(HttpContext context, List<BayeuxMessage> messages, string? callback)
    {
        var items = context.Features.GetRequiredFeature<IConnectionItemsFeature>().Items;
        var pace = items.TryGetValue(typeof(Pace), out object? kept)
            ? kept
            : items[typeof(Pace)] = services.Gate.NewPace();
        var exchange = new Exchange(
            context.Connection.RemoteIpAddress,
            null,
            new(() => HttpGate.CheckPassword(context))
        );
        await responder.AnswerAsync(messages, exchange, (Pace)pace!);
        if (exchange.Connect is { } connect)
        {
            // A poll that has hung up must leave the queue for the next one. A stopping server answers at once.
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(
                context.RequestAborted,
                services.Lifetime.ApplicationStopping
            );
            await ((Task)connect.Due.WaitAsync(ending.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            bool takesQueue =
                connect.Due.IsCompleted && await connect.Due && !context.RequestAborted.IsCancellationRequested;
            exchange.Replies.AddRange([
                connect.Reply,
                .. takesQueue ? connect.Mailbox.Take().Select(publication => publication.Json) : [],
            ]);
        }

        // A script's status must be 200 for it to run.
        bool isUnauthorized = exchange.LackedPassword && callback is null;
        context.Response.Headers.WWWAuthenticate = isUnauthorized
            ? "Bearer realm=\"fairdice\""
            : default(Microsoft.Extensions.Primitives.StringValues);
        await WriteAsync(
            context,
            isUnauthorized ? StatusCodes.Status401Unauthorized : StatusCodes.Status200OK,
            exchange.Replies,
            callback
        );
    }
}

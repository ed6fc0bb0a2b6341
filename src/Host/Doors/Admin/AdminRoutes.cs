using System.Data.Common;
using System.Net;
using System.Text;
using System.Text.Json;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Doors.Admin;

/// <summary>The body of a POST.</summary>
/// <param name="Target">The table, name, address, grammar or node.</param>
/// <param name="Text">What to say, or the reason for a ban.</param>
internal sealed record AdminRequest(string? Target = null, string? Text = null);

/// <summary><c>/admin/VERB</c>: a GET for a report, and a POST for an action. Both answer in JSON.</summary>
internal sealed class AdminRoutes(AdminGate gate, Overview overview, Actions actions, ILogger<AdminRoutes> log)
{
    private const string Bearer = "Bearer ";
    private const int MostTextBytes = 1000;
    private const int MostBodyBytes = 16 * 1024;

    private static readonly Refusal Unknown = new(ErrorCodes.NotFound, "there is no such admin route");

    public async Task HandleAsync(HttpContext context)
    {
        string header = context.Request.Headers.Authorization.ToString();
        string? token = header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? header[Bearer.Length..].Trim()
            : null;
        var address = context.Connection.RemoteIpAddress ?? IPAddress.None;
        context.Response.Headers.CacheControl = "no-store";
        if (gate.Check(address, token) is { } refusal)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer realm=\"fairdice admin\"";
            await HttpGate.RefuseAsync(context, StatusOf(refusal), refusal);
            return;
        }

        // This may be a socket's own thread, and the store blocks.
        var answer = await Task.Run(() => AnswerAsync(context, gate.IsLocal(token) ? null : Suspect.Plain(address)));
        await (
            answer.Ok
                ? context.Response.WriteAsJsonAsync(answer.Value, JsonSerializerOptions.Web)
                : HttpGate.RefuseAsync(context, StatusOf(answer.Refusal), answer.Refusal)
        );
    }

    private static int StatusOf(Refusal refusal) =>
        refusal.Code switch
        {
            ErrorCodes.BadPassword => StatusCodes.Status401Unauthorized,
            ErrorCodes.Limit => StatusCodes.Status429TooManyRequests,
            ErrorCodes.NotFound or ErrorCodes.NoSuchGame => StatusCodes.Status404NotFound,
            ErrorCodes.Syntax or ErrorCodes.TooLong => StatusCodes.Status400BadRequest,
            ErrorCodes.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status409Conflict,
        };

    private static string Describe(IPAddress? remote) => remote is null ? "on this machine" : $"at {remote}";

    private static async Task<Result<AdminRequest>> ReadAsync(HttpContext context)
    {
        context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize = MostBodyBytes;
        try
        {
            using var reader = new StreamReader(context.Request.Body);
            string body = await reader.ReadToEndAsync();
            var request = string.IsNullOrWhiteSpace(body)
                ? null
                : JsonSerializer.Deserialize<AdminRequest>(body, JsonSerializerOptions.Web);
            string? text = Tidy(request?.Text);
            if (Encoding.UTF8.GetByteCount(text ?? "") > MostTextBytes)
            {
                return new Refusal(ErrorCodes.TooLong, $"a text may hold at most {MostTextBytes} bytes");
            }

            return new AdminRequest(Tidy(request?.Target), text);
        }
        catch (Exception problem) when (problem is JsonException or BadHttpRequestException)
        {
            return Refusal.Syntax(
                $"the body must be a JSON object with `target` and `text`, of at most {MostBodyBytes} bytes"
            );
        }
    }

    /// <summary>One line, with nothing in it that could act on a terminal or forge a line of the log.</summary>
    private static string? Tidy(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : WireText.Clean(text.ReplaceLineEndings(" ")).Trim();

    private static async Task<Result<Done>> AgainstAsync(
        string target,
        IPAddress? spared,
        Func<Suspect, Task<Result<Done>>> act
    )
    {
        var suspect = Suspect.Parse(target);
        if (!suspect.Ok)
        {
            return suspect.Refusal;
        }

        if (suspect.Value.Covers(null, spared))
        {
            return Refusal.NotAllowed(
                $"you are at {spared} yourself, and would be shut out; do this on the server's machine"
            );
        }

        return await act(suspect.Value);
    }

    private async Task<Result<object>> AnswerAsync(HttpContext context, IPAddress? remote)
    {
        string verb = context.Request.RouteValues["verb"] as string ?? "";
        if (HttpMethods.IsGet(context.Request.Method))
        {
            log.OperatorAsked(Describe(remote), WireText.Excerpt(verb));
            return await GuardAsync(() => ReportAsync(verb, Tidy(context.Request.Query["after"])));
        }

        var request = HttpMethods.IsPost(context.Request.Method) ? await ReadAsync(context) : Unknown;
        if (!request.Ok)
        {
            return request.Refusal;
        }

        var done = await GuardAsync(() => ActAsync(verb, request.Value, remote));
        string order = WireText.Words(WireText.Words(WireText.Excerpt(verb), request.Value.Target), request.Value.Text);
        log.OperatorActed(Describe(remote), order, done.Value?.Message ?? $"{done.Refusal}");
        return done.Ok ? new Result<object>(done.Value, null) : done.Refusal;
    }

    private static async Task<Result<T>> GuardAsync<T>(Func<Task<Result<T>>> call)
        where T : class
    {
        try
        {
            return await call();
        }
        catch (Exception problem) when (problem is DbException or IOException)
        {
            return Journal.Unavailable;
        }
    }

    private async Task<Result<object>> ReportAsync(string verb, string? after)
    {
        object? report = verb switch
        {
            "ping" => new Done("pong"),
            "status" => await overview.StatusAsync(),
            "who" => await overview.WhoAsync(),
            "tables" => overview.Tables(after),
            "bans" => overview.Bans(),
            _ => null,
        };
        return report is null ? Unknown : new Result<object>(report, null);
    }

    private Task<Result<Done>> ActAsync(string verb, AdminRequest request, IPAddress? remote) =>
        (verb, request.Target) switch
        {
            ("end", { } game) => actions.EndAsync(game),
            ("kick", { } target) => AgainstAsync(target, remote, actions.KickAsync),
            ("ban", { } target) => AgainstAsync(target, remote, suspect => actions.BanAsync(suspect, request.Text)),
            ("unban", { } target) => AgainstAsync(target, spared: null, actions.UnbanAsync),
            ("free", { } name) => actions.FreeAsync(name),
            ("remove-grammar", { } grammar) => actions.RemoveGrammarAsync(grammar),
            ("say", _) when request.Text is { } text => actions.SayAsync(text),
            ("drain", null) => actions.DrainAsync(),
            ("drain", { } node) => actions.DrainNodeAsync(node),
            ("undrain", _) => actions.UndrainAsync(),
            ("say", _) => Refuse(Refusal.Syntax("there is no `text` to say")),
            ("end" or "kick" or "ban" or "unban" or "free" or "remove-grammar", _) => Refuse(
                Refusal.Syntax($"`{verb}` needs a `target`")
            ),
            _ => Refuse(Unknown),
        };

    private static Task<Result<Done>> Refuse(Refusal refusal) => Task.FromResult<Result<Done>>(refusal);
}

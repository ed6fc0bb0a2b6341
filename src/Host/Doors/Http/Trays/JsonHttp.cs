using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Http;

namespace Fairdice.Host.Doors.Http.Trays;

/// <summary>JSON in and out, with refusals as the problem details of RFC 9457.</summary>
internal static class JsonHttp
{
    private const int MostBodyBytes = 16 * 1024;

    // A misspelt member must not be read as one that was left out.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Reads a request's body. An empty one is an empty object.</summary>
    public static async Task<Result<T>> ReadAsync<T>(HttpContext context, string example)
        where T : class
    {
        byte[] body = new byte[MostBodyBytes + 1];
        int length = await context.Request.Body.ReadAtLeastAsync(body, body.Length, false, context.RequestAborted);
        if (length > MostBodyBytes)
        {
            return new Refusal(ErrorCodes.TooLong, $"a body may hold at most {MostBodyBytes} bytes");
        }

        var wrong = Refusal.Syntax($"expected a JSON object like {example}, with no other members");
        try
        {
            string text = SavedText.Decode(body.AsSpan(0, length));
            return JsonSerializer.Deserialize<T>(string.IsNullOrWhiteSpace(text) ? "{}" : text, Options) is { } value
                ? value
                : wrong;
        }
        catch (JsonException)
        {
            return wrong;
        }
    }

    public static IResult Answer<T>(T body, int status) => Results.Json(body, Options, statusCode: status);

    public static IResult Refuse(Refusal refusal, int? status = null) =>
        Results.Problem(
            refusal.Text,
            statusCode: status ?? StatusOf(refusal.Code),
            extensions: new Dictionary<string, object?> { ["code"] = refusal.Code }
        );

    /// <summary>The page's address as this request reached it, with a final slash.</summary>
    public static string Home(HttpRequest request) => $"{request.Scheme}://{request.Host}{request.PathBase}/";

    private static int StatusOf(string code) =>
        code switch
        {
            ErrorCodes.BadPassword => StatusCodes.Status401Unauthorized,
            ErrorCodes.NotAllowed or ErrorCodes.BadKey => StatusCodes.Status403Forbidden,
            ErrorCodes.NotFound or ErrorCodes.NoSuchGame => StatusCodes.Status404NotFound,
            ErrorCodes.OutOfOrder => StatusCodes.Status409Conflict,
            ErrorCodes.Limit => StatusCodes.Status429TooManyRequests,
            ErrorCodes.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status400BadRequest,
        };
}

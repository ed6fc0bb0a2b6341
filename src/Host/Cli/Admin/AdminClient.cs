using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fairdice.ClientLib.Links;
using Fairdice.Host.Doors.Admin;
using Fairdice.Host.Operations;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Admin;

/// <summary>Calls one server's admin routes. Whatever goes wrong is a <see cref="PlainException"/>.</summary>
internal sealed class AdminClient(
    Uri server,
    string token,
    X509Certificate2Collection? trusted,
    CancellationToken cancellation
) : IDisposable
{
    private readonly HttpClient _http = new(
        new SocketsHttpHandler
        {
            SslOptions = Dialer.TlsOptions(server.IdnHost, trusted),
            AllowAutoRedirect = false,
            UseProxy = !server.IsLoopback,
        }
    )
    {
        BaseAddress = new Uri(server, "admin/"),
        DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", token) },
    };

    public CancellationToken Cancellation => cancellation;

    public Task<JsonObject> GetAsync(string route) => ReadAsync(_http.GetAsync(route, cancellation));

    public Task<JsonObject> PostAsync(string route, AdminRequest request) =>
        ReadAsync(_http.PostAsJsonAsync(route, request, cancellation));

    public void Dispose() => _http.Dispose();

    private async Task<JsonObject> ReadAsync(Task<HttpResponseMessage> sending)
    {
        try
        {
            using var response = await sending;
            string body = await response.Content.ReadAsStringAsync(cancellation);
            if (body.Split(' ', 3) is ["error", _, var sentence])
            {
                throw new PlainException($"Refused: {WireText.Excerpt(sentence.Trim(), 500)}.");
            }

            return (response.IsSuccessStatusCode ? JsonNode.Parse(body) as JsonObject : null) ?? throw NotOurs();
        }
        catch (JsonException)
        {
            throw NotOurs();
        }
        catch (HttpRequestException problem) when (problem.HttpRequestError == HttpRequestError.InvalidResponse)
        {
            throw NotOurs();
        }
        catch (HttpRequestException problem)
        {
            throw new PlainException($"Cannot reach {server}: {problem.GetBaseException().Message.TrimEnd('.')}.");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new PlainException($"{server} did not answer in time; the order may yet be carried out.");
        }
    }

    private PlainException NotOurs() =>
        new($"{server} did not answer as a Fairdice server's HTTP door does; that is usually on port 22201.");
}

using System.CommandLine;
using System.Net;
using System.Text.Json;
using Fairdice.Host.Doors.Admin;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Cli.Admin;

/// <summary>The flags by which <c>fairdice admin</c> finds its server.</summary>
internal sealed class AdminFlags
{
    private const int DefaultHttpPort = 22201;

    private readonly Terminal _terminal;
    private readonly Option<string> _data = ClientFlags.Text(
        "--data",
        "DIR",
        "The data folder of a server on this machine. [default: FAIRDICE_DATA, or the one that serve uses]"
    );
    private readonly Option<string> _server = ClientFlags.Text(
        "--server",
        "URL",
        "The HTTP door of a server elsewhere, such as https://dice.example:22201. [or FAIRDICE_ADMIN_SERVER]"
    );
    private readonly Option<string> _token = ClientFlags.Text(
        "--token",
        "TEXT",
        "With --server: its --admin-token. [or FAIRDICE_ADMIN_TOKEN]"
    );
    private readonly Option<string> _trust = ClientFlags.Text(
        "--trust",
        "FILE",
        "A PEM certificate to trust for TLS, such as the server's own."
    );

    public AdminFlags(Command command, Terminal terminal)
    {
        _terminal = terminal;
        foreach (var option in (Option[])[_data, _server, _token, _trust])
        {
            option.Recursive = true;
            command.Add(option);
        }
    }

    public async Task<AdminClient> ConnectAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string? folder = parsed.GetValue(_data);
        string? server = parsed.GetValue(_server);
        if (folder is not null && server is not null)
        {
            throw new PlainException("Give --data or --server, not both.", CommandLine.UsageExitCode);
        }

        server ??= _terminal.Variable("FAIRDICE_ADMIN_SERVER");
        if (folder is not null || string.IsNullOrEmpty(server))
        {
            return await ConnectLocallyAsync(
                folder ?? _terminal.Variable("FAIRDICE_DATA") ?? DataFolder.DefaultPath,
                cancellation
            );
        }

        string? token = (parsed.GetValue(_token) ?? _terminal.Variable("FAIRDICE_ADMIN_TOKEN"))?.Trim();
        if (string.IsNullOrEmpty(token) || !AdminGate.IsSendable(token))
        {
            throw new PlainException(
                "--server needs the server's --admin-token, as FAIRDICE_ADMIN_TOKEN or --token.",
                CommandLine.UsageExitCode
            );
        }

        var url = ReadUrl(server);
        if (url.Scheme == Uri.UriSchemeHttp && !url.IsLoopback)
        {
            await _terminal.Error.WriteLineAsync("Warning: without https, the token travels in clear.");
        }

        return new AdminClient(url, token, ClientFlags.LoadCertificates(parsed.GetValue(_trust)), cancellation);
    }

    private static Uri ReadUrl(string typed)
    {
        bool hasScheme = typed.Contains("://", StringComparison.Ordinal);
        string text = $"{(hasScheme ? "" : "http://")}{typed.Trim().TrimEnd('/')}/";
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            throw new PlainException("--server must look like https://HOST:22201.", CommandLine.UsageExitCode);
        }

        bool isBareHost = !hasScheme && url.IsDefaultPort && !typed.EndsWith(":80", StringComparison.Ordinal);
        return isBareHost ? new UriBuilder(url) { Port = DefaultHttpPort }.Uri : url;
    }

    /// <summary>A server that was killed leaves its file behind, so each is tried, the newest first.</summary>
    private static async Task<AdminClient> ConnectLocallyAsync(string folder, CancellationToken cancellation)
    {
        foreach (var pass in ReadPasses(folder))
        {
            var client = new AdminClient(
                new Uri($"http://{IPAddress.Loopback}:{pass.Port}/"),
                pass.Token,
                null,
                cancellation
            );
            try
            {
                await client.GetAsync("ping");
                return client;
            }
            catch (PlainException)
            {
                client.Dispose();
            }
        }

        throw new PlainException(
            $"No server is running on the data folder {folder}; name its folder with --data, or its address with --server."
        );
    }

    private static List<LocalPass> ReadPasses(string folder)
    {
        try
        {
            var files = Directory.GetFiles(folder, LocalPass.Files).OrderByDescending(File.GetLastWriteTimeUtc);
            return [.. files.Select(ReadPass).OfType<LocalPass>()];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new PlainException(
                $"Cannot read the data folder {folder}; run this as the user who runs the server."
            );
        }
    }

    private static LocalPass? ReadPass(string path)
    {
        try
        {
            var pass = JsonSerializer.Deserialize<LocalPass>(File.ReadAllText(path), JsonSerializerOptions.Web);
            return pass is { Port: > 0 and <= ushort.MaxValue, Token: { } token } && AdminGate.IsSendable(token)
                ? pass
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

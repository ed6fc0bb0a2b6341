using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fairdice.ClientLib;
using Fairdice.Host.Operations;
using Fairdice.Host.Terminals.Naming;

namespace Fairdice.Host.Cli;

/// <summary>The flags of every command that connects to a server.</summary>
internal sealed class ClientFlags
{
    private readonly Terminal _terminal;
    private readonly Option<string> _server = Text(
        "--server",
        "ADDRESS",
        "HOST:PORT, tls://HOST:PORT or ws://HOST:PORT/ws. [default: FAIRDICE_SERVER, or 127.0.0.1:22200]"
    );
    private readonly Option<string> _name = Text(
        "--name",
        "NAME",
        "The name to play under. [default: FAIRDICE_PLAYER, or a guest's]"
    );
    private readonly Option<string> _secret = Text(
        "--secret",
        "TEXT",
        "Reserves the name, or proves that it is yours. [or FAIRDICE_SECRET]"
    );
    private readonly Option<string> _password = Text(
        "--password",
        "TEXT",
        "The server's password. [or FAIRDICE_PASSWORD]"
    );
    private readonly Option<string> _key = Text(
        "--key",
        "HEX",
        "The public key that the server must have. [default: the one that it showed the first time]"
    );
    private readonly Option<string> _trust = Text(
        "--trust",
        "FILE",
        "A PEM certificate to trust for TLS, such as the server's own."
    );
    private readonly Option<string> _state = Text(
        "--state",
        "FILE",
        "Keeps the session and its secrets, so that the same command resumes after a crash."
    );

    private readonly Option<string> _evidence = Text(
        "--evidence",
        "FOLDER",
        "Where to save what was seen, if the server is caught lying. [default: the current folder]"
    );

    public ClientFlags(Command command, Terminal terminal)
    {
        _terminal = terminal;
        foreach (var option in (Option[])[_server, _name, _secret, _password, _key, _trust, _state, _evidence])
        {
            command.Add(option);
        }
    }

    public static Option<string> Text(string flag, string placeholder, string help) =>
        new(flag) { HelpName = placeholder, Description = help };

    public static X509Certificate2Collection? LoadCertificates(string? path)
    {
        if (path is null)
        {
            return null;
        }

        try
        {
            var all = new X509Certificate2Collection();
            all.ImportFromPem(File.ReadAllText(path));
            return all.Count > 0 ? all : throw new CryptographicException("the file holds none in PEM form.");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new PlainException($"Cannot read the certificate {path}: {problem.Message}");
        }
    }

    public ClientOptions Read(ParseResult parsed) =>
        new()
        {
            Server = parsed.GetValue(_server) ?? _terminal.Variable("FAIRDICE_SERVER") ?? new ClientOptions().Server,
            Name = Encode(parsed.GetValue(_name) ?? _terminal.Variable("FAIRDICE_PLAYER")),
            Secret = parsed.GetValue(_secret) ?? _terminal.Variable("FAIRDICE_SECRET"),
            Password = parsed.GetValue(_password) ?? _terminal.Variable("FAIRDICE_PASSWORD"),
            ServerKey = parsed.GetValue(_key),
            TrustedCertificates = LoadCertificates(parsed.GetValue(_trust)),
            StateFile = parsed.GetValue(_state),
            KnownServersFile = FindKnownServers(),
            EvidenceFolder = parsed.GetValue(_evidence) ?? ".",
        };

    // A name that cannot be encoded goes as it is, and is refused like any other.
    private static string? Encode(string? name) => name is null ? null : Nicknames.Encode(name).Value ?? name;

    private string? FindKnownServers()
    {
        if (_terminal.Variable("FAIRDICE_KNOWN_SERVERS") is { Length: > 0 } named)
        {
            return named == "off" ? null : named;
        }

        string? folder = _terminal.Variable(OperatingSystem.IsWindows() ? "APPDATA" : "XDG_CONFIG_HOME");
        if (string.IsNullOrEmpty(folder) && _terminal.Variable("HOME") is { Length: > 0 } home)
        {
            folder = Path.Combine(home, ".config");
        }

        return string.IsNullOrEmpty(folder) ? null : Path.Combine(folder, "fairdice", "known_servers");
    }
}

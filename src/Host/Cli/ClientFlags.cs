using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Fairdice.ClientLib;
using Fairdice.Host.Operations;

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
    private readonly Option<string> _key = Text("--key", "HEX", "The public key that the server must have.");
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

    public ClientFlags(Command command, Terminal terminal)
    {
        _terminal = terminal;
        foreach (var option in (Option[])[_server, _name, _secret, _password, _key, _trust, _state])
        {
            command.Add(option);
        }
    }

    public static Option<string> Text(string flag, string placeholder, string help) =>
        new(flag) { HelpName = placeholder, Description = help };

    public static X509Certificate2? LoadCertificate(string? path)
    {
        try
        {
            return path is null ? null : X509Certificate2.CreateFromPem(File.ReadAllText(path));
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
            Name = parsed.GetValue(_name) ?? _terminal.Variable("FAIRDICE_PLAYER"),
            Secret = parsed.GetValue(_secret) ?? _terminal.Variable("FAIRDICE_SECRET"),
            Password = parsed.GetValue(_password) ?? _terminal.Variable("FAIRDICE_PASSWORD"),
            ServerKey = parsed.GetValue(_key),
            TrustedCertificate = LoadCertificate(parsed.GetValue(_trust)),
            StateFile = parsed.GetValue(_state),
        };
}

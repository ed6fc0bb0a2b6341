using System.Net;

namespace Fairdice.Host.Operations.Settings;

/// <summary>Where the server listens, where it keeps things, and who may come in.</summary>
internal static class CoreSettings
{
    public static Setting<IPAddress> Bind { get; } =
        new("bind", "ADDRESS", "The address to listen on; 0.0.0.0 is every one.", "127.0.0.1", ReadAddress);

    public static Setting<int> Port { get; } =
        Setting.Number(
            "port",
            "The first door's port; the others follow it. 0 lets the system pick them all.",
            22200,
            0,
            65500
        );

    public static Setting<string?> Data { get; } =
        Setting.Text(
            "data",
            "DIR",
            "The folder for the database and the signing key. By default, fairdice in your application-data folder."
        );

    public static Setting<string?> Password { get; } =
        Setting.Text("password", "TEXT", "A password that every door asks for.");

    public static Setting<string?> TlsCertificate { get; } =
        Setting.Text("tls-certificate", "FILE", "A PEM certificate, with any chain after it. Turns on TLS.");

    public static Setting<string?> TlsKey { get; } =
        Setting.Text("tls-key", "FILE", "The certificate's PEM private key.");

    public static Setting<string?> Plain { get; } =
        Setting.Text("plain", "DOOR", "A door that stays without TLS. May be repeated.") with
        {
            Repeats = true,
        };

    public static Setting<int?> InsecureSeed { get; } =
        Setting.OptionalNumber(
            "insecure-seed",
            "For snapshot tests: secrets, keys and time stamps follow from N. Loopback only.",
            least: 0
        );

    public static Setting<string> LogFormat { get; } =
        Setting.Choice("log-format", "How logs are written to standard error.", "text", "json");

    public static Setting<string> LogLevel { get; } =
        Setting.Choice(
            "log-level",
            "The least that is logged; debug never leaves out an arrival or a table.",
            "information",
            "debug",
            "warning",
            "error"
        );

    public static IReadOnlyList<Setting> All { get; } =
    [Bind, Port, Data, Password, TlsCertificate, TlsKey, Plain, InsecureSeed, LogFormat, LogLevel];

    private static IPAddress ReadAddress(string text)
    {
        if (text == "localhost")
        {
            return IPAddress.Loopback;
        }

        return IPAddress.TryParse(text, out var address) ? address : throw new FormatException("an IP address");
    }
}

using System.Net;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;

namespace Fairdice.Host.Doors.Http.Trays;

/// <summary>
/// What a browser or a chat's preview gets for a permanent link. It needs no script, and claims no proof.
/// </summary>
internal static class EntryPage
{
    public static string Write(Certificate certificate, string home)
    {
        var header = Header.Read(certificate.Header)!;
        var entry = CertificateCheck.ReadEntry(header, certificate);
        var words = TrayWords.Describe(entry).ConvertAll(line => WebUtility.HtmlEncode(line.Trim()));
        string outcome = string.Join(' ', words.Skip(1));
        string link = WebUtility.HtmlEncode($"{home}ledgers/{header.Id}/{header.Number}");
        bool isInsecure = TrayIdentity.Read(certificate.Key, certificate.Terms, certificate.Seed).Value!.IsInsecure;
        string warning = isInsecure
            ? "<p><strong>This is a test server, whose secrets anyone can work out.</strong></p>"
            : "";
        return $"""
            <!doctype html>
            <html lang="en">
              <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta name="color-scheme" content="light dark">
                <meta name="robots" content="noindex">
                <meta property="og:site_name" content="Fairdice">
                <meta property="og:title" content="{words[0]}">
                <meta property="og:description" content="{outcome}">
                <title>{words[0]}</title>
                <link rel="icon" href="../../page/icon.svg" type="image/svg+xml">
                <link rel="stylesheet" href="../../page/css/base.css">
                <link rel="stylesheet" href="../../page/css/entry.css">
              </head>
              <body>
                <main class="entry">
                  <h1>{words[0]}</h1>
                  {string.Concat(entry.Results.Select(Show))}
                  <p>{(entry.Results.Count > 0 ? Secrets(entry) : outcome)}</p>
                  <p>Entry {header.Number} of its tray, called at <time>{header.Time}</time>.</p>
                  {warning}
                  <h2>So says the server. Check it:</h2>
                  <ul>
                    <li><a href="../../#/ledger/{header.Id}/{header.Number}">In this browser</a></li>
                    <li>With <code>fairdice verify {link}</code></li>
                    <li>Yourself, from <a href="{header.Number}.json">the certificate</a> or <a href="../{header.Id}">the whole ledger</a></li>
                  </ul>
                </main>
              </body>
            </html>

            """;
    }

    private static string Show(TrayResult result) =>
        $"""<p class="result">{WebUtility.HtmlEncode(result.ToString())}</p>""";

    private static string Secrets(TrayEntry entry) =>
        entry.Contributors.Count > 1
            ? $"Made from the secrets of {WebUtility.HtmlEncode(TrayWords.List(entry.Contributors))}."
            : "Made from the server's secret alone, which it had fixed beforehand.";
}

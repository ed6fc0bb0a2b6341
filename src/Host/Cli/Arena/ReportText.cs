using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Spectre.Console;

namespace Fairdice.Host.Cli.Arena;

/// <summary>Prints a run's report.</summary>
internal static class ReportText
{
    // Output that goes to a file or a pipe has no width, and must not be folded as if it had 80 columns.
    private const int UnboundedWidth = 10_000;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
    };

    public static void WriteJson(ArenaReport report, Terminal terminal) =>
        terminal.Out.WriteLine(JsonSerializer.Serialize(report, Json));

    public static void WriteTable(ArenaReport report, Terminal terminal)
    {
        var table = new Table().Border(terminal.IsScreen ? TableBorder.Rounded : TableBorder.Ascii2).AddColumn("Bot");
        string[] headings = report.HasWinners ? ["Wins", "Win rate", "Mean score", "Forfeits"] : ["Forfeits"];
        foreach (string heading in headings)
        {
            table.AddColumn(new TableColumn(heading).RightAligned().NoWrap());
        }

        foreach (var bot in report.Bots.OrderByDescending(bot => bot.Wins))
        {
            string[] standing = report.HasWinners
                ? [Number(bot.Wins, "0.#"), Interval(bot.WinRate, "0.0%"), Interval(bot.Score, "0.0")]
                : [];
            string[] cells = [bot.Name, .. standing, $"{bot.Forfeits}"];
            table.AddRow(cells.Select(cell => new Text(cell)));
        }

        var console = terminal.CreateConsole();
        if (!terminal.IsScreen)
        {
            console.Profile.Width = UnboundedWidth;
        }

        string games = report.Games == 1 ? "1 game" : $"{report.Games} games";
        terminal.Out.WriteLine($"{games}: {report.Terms ?? report.Rules}");
        console.Write(table);
        foreach (string note in Notes(report))
        {
            terminal.Out.WriteLine(note);
        }
    }

    private static IEnumerable<string> Notes(ArenaReport report)
    {
        yield return report.HasWinners
            ? "In brackets: 95% confidence intervals."
            : $"Nobody wins or scores at {report.Rules}, so there is nothing to rank. Games played to the end: {report.Finished}.";
        foreach (var bot in report.Bots.Where(bot => bot.FirstForfeit is not null))
        {
            yield return $"{bot.Name} first forfeited in game {bot.FirstForfeit!.Game}: it {bot.FirstForfeit.Cause}.";
        }

        if (report.Failed > 0)
        {
            yield return $"Games that failed through no bot's fault, and count for nobody: {report.Failed}. One's reason: {report.FirstFailure}.";
        }
    }

    private static string Number(double? value, string format) =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";

    private static string Interval(Estimate? estimate, string format) =>
        Number(estimate?.Value, format)
        + (estimate?.Low is null ? "" : $" ({Number(estimate.Low, format)} to {Number(estimate.High, format)})");
}

using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Admin;

/// <summary>
/// Shows an admin route's answer. A list becomes a table of plain columns, which grep and awk can take.
/// </summary>
internal static class AdminText
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static string AsJson(JsonObject answer) => answer.ToJsonString(Indented) + "\n";

    public static string AsTables(JsonObject answer)
    {
        var text = new StringBuilder();
        foreach (var (name, value) in answer.Where(member => member.Value is not null))
        {
            if (value is JsonArray rows)
            {
                text.Append(text.Length == 0 ? "" : "\n");
                text.Append(rows.Count == 0 ? $"No {name}.\n" : Table([.. rows.OfType<JsonObject>()]));
            }
            else
            {
                bool isSentence = name is "message" or "warning";
                text.Append(isSentence ? "" : $"{Words(name)}: ").Append(Cell(value)).Append('\n');
            }
        }

        return text.ToString();
    }

    /// <summary>A column with nothing in it is left out.</summary>
    private static string Table(List<JsonObject> rows)
    {
        var columns = rows[0]
            .Select(member => member.Key)
            .Where(name => rows.Exists(row => row[name] is not null))
            .ToList();
        List<List<string>> lines =
        [
            columns.ConvertAll(name => Words(name).ToUpperInvariant()),
            .. rows.Select(row => columns.ConvertAll(name => Cell(row[name]))),
        ];
        int[] widths = [.. columns.Select((_, column) => lines.Max(line => line[column].Length))];
        string Align(List<string> line) =>
            string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column])));
        return string.Concat(lines.Select(line => Align(line).TrimEnd() + "\n"));
    }

    private static string Words(string camelCase) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(camelCase).Replace('-', ' ');

    // A name can look like a date, but cannot hold the + of a time zone.
    private static bool IsTime(JsonValue text, out DateTimeOffset time) =>
        text.TryGetValue(out time) && $"{text}".Contains('+');

    private static string Cell(JsonNode? value) =>
        value switch
        {
            null or JsonArray { Count: 0 } => "-",
            JsonArray items => string.Join(',', items.Select(Cell)),
            JsonValue flag when flag.TryGetValue(out bool isSo) => isSo ? "yes" : "no",
            JsonValue text when IsTime(text, out var time) => $"{time.UtcDateTime:s}Z",
            _ => Nicknames.ShowAll(WireText.Clean($"{value}")),
        };
}

using System.Text.Json;
using Fairdice.Host.Operations;
using Fairdice.Host.Server;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli;

/// <summary>
/// Reads a <c>--config</c> file: one JSON object whose keys are the flags' names. Comments and trailing commas are
/// fine.
/// </summary>
internal static class ConfigFile
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    public static Dictionary<string, string> Read(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(SavedText.Decode(File.ReadAllBytes(path)), Lenient);
            if (document.RootElement.ValueKind != JsonValueKind.Object)
            {
                throw new PlainException($"{path} must hold one JSON object, such as {{\"port\": 22200}}.");
            }

            var values = new Dictionary<string, string>();
            var members = document.RootElement.EnumerateObject();
            foreach (var member in members.Where(member => member.Value.ValueKind != JsonValueKind.Null))
            {
                if (!values.TryAdd(SettingNamed(member.Name), TextOf(member.Value)))
                {
                    throw new PlainException($"{path} sets '{WireText.Excerpt(member.Name)}' twice.");
                }
            }

            return values;
        }
        catch (JsonException broken)
        {
            throw new PlainException(
                $"{path} is not valid JSON: see line {broken.LineNumber + 1}, column {broken.BytePositionInLine + 1}."
            );
        }
        catch (Exception problem)
            when (problem is IOException or UnauthorizedAccessException or InvalidOperationException)
        {
            throw new PlainException($"Cannot read the config file {path}: {problem.Message}");
        }
    }

    // max-tables, maxTables and MAX_TABLES are all the same key.
    private static string SettingNamed(string key) =>
        Features.Settings.FirstOrDefault(setting => Names.Same(LettersOf(setting.Name), LettersOf(key)))?.Name ?? key;

    private static string LettersOf(string key) => string.Concat(key.Where(char.IsAsciiLetterOrDigit));

    private static string TextOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => string.Join(',', value.EnumerateArray().Select(TextOf)),
            JsonValueKind.Number when value.TryGetDecimal(out decimal number) && IsWhole(number) => Decimals.Write(
                (long)number
            ),
            _ => value.ToString(),
        };

    private static bool IsWhole(decimal number) => decimal.IsInteger(number) && Math.Abs(number) < long.MaxValue;
}

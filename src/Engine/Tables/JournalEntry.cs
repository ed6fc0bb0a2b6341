using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Tables;

/// <summary>
/// The stored form of a table's setup and inputs. A setup is JSON. An input is <c>MILLISECONDS KIND ...</c>, and any
/// attachments follow on a second line as JSON. Every later release must read these.
/// </summary>
internal static class JournalEntry
{
    public static string Write(TableSetup setup)
    {
        var stored = new StoredSetup(
            setup.Game,
            setup.Host,
            setup.Secret,
            setup.Maker,
            setup.Previous,
            setup.InsecureStamp,
            setup.Revision.Number
        );
        return JsonSerializer.Serialize(stored, JournalJson.Default.StoredSetup);
    }

    public static TableSetup ReadSetup(string entry)
    {
        var stored = JsonSerializer.Deserialize(entry, JournalJson.Default.StoredSetup)
            ?? throw new FormatException("A journal does not start with a table's setup.");
        var revision = stored.Revision is { } number ? new Revision(number) : Revision.First;
        if (!revision.IsKnown)
        {
            throw new FormatException(
                $"Table {stored.Game} was played under revision {revision.Number}, and this release knows 1 to {Revision.Latest.Number}."
            );
        }

        return new TableSetup(stored.Game, stored.Host, stored.Secret)
        {
            Maker = stored.Maker,
            Previous = stored.Previous,
            InsecureStamp = stored.InsecureStamp,
            Revision = revision,
        };
    }

    public static string Write(TableInput input, DateTimeOffset time)
    {
        long at = time.ToUnixTimeMilliseconds();
        return input switch
        {
            TableInput.Command command => $"{at} from {command.Sender} {command.Message}{Write(command.Attachments)}",
            TableInput.OpenHouse open =>
                $"{at} {(open.FillWithBots ? "play" : "new")} {open.Rules} {open.Options}{Write(open.Attachments)}",
            TableInput.Presence presence => $"{at} {(presence.IsAway ? "away" : "back")} {presence.Name}",
            TableInput.Resume resume => $"{at} {(resume.AfterRestart ? "restart" : "resume")}",
            TableInput.Checkpoint checkpoint => $"{at} checkpoint {checkpoint.Lines} {checkpoint.State}",
            TableInput.End end => $"{at} end {end.Reason}",
            _ => $"{at} tick",
        };
    }

    public static bool IsCheckpoint(string entry) =>
        entry.AsSpan().TrimStart("0123456789").StartsWith(" checkpoint ", StringComparison.Ordinal);

    public static (TableInput Input, DateTimeOffset Time) Read(string entry)
    {
        string[] lines = entry.Split('\n', 2);
        var attachments =
            lines.Length == 2
                ? JsonSerializer.Deserialize(lines[1], JournalJson.Default.IReadOnlyDictionaryStringString)
                : null;
        string[] words = lines[0].Split(' ', 4);
        TableInput input = words switch
        {
            [_, "from", var sender, var message] when TableCommandParser.Parse(message) is { Ok: true } parsed =>
                new TableInput.Command(sender, parsed.Value, attachments),
            [_, "new" or "play", var rules, var options] => new TableInput.OpenHouse(
                rules,
                Terms.Parse(options),
                words[1] == "play",
                attachments
            ),
            [_, "away" or "back", var name] => new TableInput.Presence(name, words[1] == "away"),
            [_, "restart" or "resume"] => new TableInput.Resume(words[1] == "restart"),
            [_, "checkpoint", var sent, var state] when Decimals.Read(sent) is { } count => new TableInput.Checkpoint(
                count,
                state
            ),
            [_, "end", .. var reason] => new TableInput.End(string.Join(' ', reason)),
            [_, "tick"] => new TableInput.Tick(),
            _ => throw new FormatException("A journal entry is in no known form."),
        };
        return (input, DateTimeOffset.FromUnixTimeMilliseconds(long.Parse(words[0], CultureInfo.InvariantCulture)));
    }

    private static string Write(IReadOnlyDictionary<string, string>? attachments) =>
        attachments is { Count: > 0 }
            ? "\n" + JsonSerializer.Serialize(attachments, JournalJson.Default.IReadOnlyDictionaryStringString)
            : "";
}

/// <summary>A <see cref="TableSetup"/> as a journal's first entry holds it.</summary>
internal sealed record StoredSetup(
    string Game,
    string Host,
    byte[] Secret,
    string? Maker,
    string? Previous,
    DateTimeOffset? InsecureStamp,
    int? Revision
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(StoredSetup))]
[JsonSerializable(typeof(IReadOnlyDictionary<string, string>))]
internal sealed partial class JournalJson : JsonSerializerContext;

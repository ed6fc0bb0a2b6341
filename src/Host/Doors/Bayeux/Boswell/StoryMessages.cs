using System.Text.Json;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;
using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>Renders one table's Message, GrammarResponse and Quit, each with its channel.</summary>
internal sealed class StoryMessages(string game, Grammar grammar)
{
    private string Md5 => grammar.Source.Md5;

    private string Table => $"{Md5}/{StoryAddress.SegmentFor(game)}";

    public static Publication GrammarResponse(string channel, Grammar grammar)
    {
        var json = JsonScratch.Begin();
        json.WriteStartObject();
        json.WriteString("hashgram", grammar.Source.Md5);
        json.WriteString("grammar", grammar.Source.Text);
        return End(channel, json);
    }

    public Publication GrammarResponse() => GrammarResponse($"/grammar/{Table}", grammar);

    /// <summary>Who has a seat. A table that has not begun has no snapshot.</summary>
    public Publication Joined(IReadOnlyList<StoryPlayer?> players, StorySnapshot? story) =>
        Message($"/join/{Table}/{IdsOf(players)}", players, story);

    public Publication Played(IReadOnlyList<StoryPlayer?> players, StorySnapshot story, int role, string path) =>
        Message($"/game/{Table}/play/{IdsOf(players)}/~{Decimals.Write(role)}/{path}", players, story);

    public Publication Quit(int role, string id, TableEvent.Finish finish, string? result, string? receipt)
    {
        var json = Begin();
        json.WriteBoolean("quit", true);
        json.WriteString("verdict", finish.Verdict.Word());
        json.WriteString("reason", finish.Reason);
        json.WriteString("result", result);
        json.WriteString("receipt", receipt);
        return End($"/quit/{Table}/~{Decimals.Write(role)}/{id}", json);
    }

    // An empty table's channel still has a segment here, so that `/join/H/C/**` matches it.
    private static string IdsOf(IReadOnlyList<StoryPlayer?> players) =>
        string.Join('/', players.OfType<StoryPlayer>().Select(player => player.Id).DefaultIfEmpty("-"));

    private static Publication End(string channel, Utf8JsonWriter json)
    {
        json.WriteEndObject();
        return new Publication(Channels.Cut(channel), JsonScratch.End().ToArray());
    }

    private static void WritePlayer(Utf8JsonWriter json, StoryPlayer? player)
    {
        if (player is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        json.WriteString("key", player.Key);
        json.WriteBoolean("sig", true);
        json.WriteBoolean("ack", true);
        json.WriteString("name", player.Name);
        json.WriteEndObject();
    }

    private static void WriteChoice(Utf8JsonWriter json, StoryChoice choice)
    {
        json.WriteStartObject();
        json.WriteNumber("node", choice.Node);
        json.WriteNumber("player", choice.Seat);
        json.WriteString("prompt", choice.Prompt);
        json.WriteBoolean("input", choice.IsInput);
        WriteList(json, "options", choice.Options, (_, option) =>
        {
            json.WriteStartObject();
            json.WriteNumber("choice", option.Number);
            json.WriteString("label", option.Label);
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    private static void WriteList<T>(
        Utf8JsonWriter json,
        string field,
        IEnumerable<T> items,
        Action<Utf8JsonWriter, T> write
    )
    {
        json.WriteStartArray(field);
        foreach (var item in items)
        {
            write(json, item);
        }

        json.WriteEndArray();
    }

    private Publication Message(string channel, IReadOnlyList<StoryPlayer?> players, StorySnapshot? story)
    {
        var json = Begin();
        json.WriteString("title", grammar.Title);
        WriteList(json, "player", players, WritePlayer);
        json.WritePropertyName("tree");
        if (story is null)
        {
            json.WriteStartObject();
            json.WriteString("name", grammar.Start.Name);
            json.WriteString("type", "nonterm");
            json.WriteNumber("owner", 1);
            json.WriteEndObject();
        }
        else
        {
            json.WriteRawValue(story.Tree, skipInputValidation: true);
            WriteList(json, "open", story.Open, WriteChoice);
            WriteList(json, "score", story.Scores.Select(score => double.IsFinite(score) ? score : 0), (_, score) =>
                json.WriteNumberValue(score)
            );
        }

        return End(channel, json);
    }

    private Utf8JsonWriter Begin()
    {
        var json = JsonScratch.Begin();
        json.WriteStartObject();
        json.WriteString("channel", StoryAddress.SegmentFor(game));
        json.WriteString("hashgram", Md5);
        return json;
    }
}

using System.Text.Json;
using Fairdice.Protocol;

namespace Fairdice.Engine.Receipts;

/// <summary>
/// Names the member that keeps some JSON from being a receipt, where the serializer would name a .NET type.
/// </summary>
internal static class ReceiptShape
{
    private static readonly string[] Verdicts = [.. Enum.GetValues<Verdict>().Select(verdict => verdict.Word())];

    /// <exception cref="FormatException">A member is missing, or the format is another.</exception>
    public static void Demand(JsonElement root)
    {
        if (Find(root, "format") is not { ValueKind: JsonValueKind.Number } format)
        {
            throw new FormatException("it is JSON, but not an object with a `format` number");
        }

        if (!format.TryGetDouble(out double version) || version != Receipt.CurrentFormat)
        {
            string found = WireText.Excerpt(format.GetRawText());
            throw new FormatException($"it has format {found}, and this version reads format {Receipt.CurrentFormat}");
        }

        DemandMembers(root, "", "id", "game", "host", "terms", "seed", "seats", "verdict", "closed", "key");
        if (!Verdicts.Contains(root.GetProperty("verdict").ToString()))
        {
            throw new FormatException("its `verdict` is none of fair, fail and fraud");
        }

        DemandItems(root, "", "seats", "seat", "name");
        DemandItems(root, "", "moves", "seat", "move", "after");
        foreach (var (index, draw) in DemandItems(root, "", "draws", "number", "purpose", "shares").Index())
        {
            DemandItems(draw, $"draws[{index}].", "shares", "seat", "usertext", "next");
        }

        if (Find(root, "attachments") is { ValueKind: JsonValueKind.Object } attachments)
        {
            DemandMembers(attachments, "attachments.", [.. attachments.EnumerateObject().Select(each => each.Name)]);
        }
    }

    private static JsonElement? Find(JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object
        && owner.TryGetProperty(name, out var member)
        && member.ValueKind != JsonValueKind.Null
            ? member
            : null;

    private static void DemandMembers(JsonElement owner, string path, params string[] names)
    {
        if (Array.Find(names, name => Find(owner, name) is null) is { } missing)
        {
            throw new FormatException($"its `{path}{WireText.Excerpt(missing)}` is missing");
        }
    }

    private static List<JsonElement> DemandItems(JsonElement owner, string path, string list, params string[] names)
    {
        List<JsonElement> items = Find(owner, list) is { ValueKind: JsonValueKind.Array } array
            ? [.. array.EnumerateArray()]
            : [];
        foreach (var (index, item) in items.Index())
        {
            DemandMembers(item, $"{path}{list}[{index}].", names);
        }

        return items;
    }
}

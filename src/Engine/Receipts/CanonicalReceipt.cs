using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Fairdice.Engine.Receipts;

/// <summary>Writes a receipt's canonical JSON in pieces, so that a long game is never in memory as objects.</summary>
internal static class CanonicalReceipt
{
    private const int ItemsInPiece = 100;

    public static List<ReadOnlyMemory<byte>> Write(Receipt receipt)
    {
        var outline = receipt with
        {
            Draws = receipt.Draws is null ? null : [],
            Moves = receipt.Moves is null ? null : [],
        };
        List<ReadOnlyMemory<byte>> pieces = [Canonical(outline, ReceiptJson.Default.Receipt)];

        // Within a string a quote is escaped, so these can only be the members themselves.
        Fill(pieces, "\"draws\":["u8, receipt.Draws, ReceiptJson.Default.IReadOnlyListReceiptDraw);
        Fill(pieces, "\"moves\":["u8, receipt.Moves, ReceiptJson.Default.IReadOnlyListReceiptMove);
        return pieces;
    }

    /// <summary>Puts the items into an empty list in the last piece.</summary>
    private static void Fill<T>(
        List<ReadOnlyMemory<byte>> pieces,
        ReadOnlySpan<byte> opening,
        IReadOnlyList<T>? items,
        JsonTypeInfo<IReadOnlyList<T>> type
    )
    {
        if (items is not { Count: > 0 })
        {
            return;
        }

        var outline = pieces[^1];
        int inside = outline.Span.IndexOf(opening) + opening.Length;
        pieces[^1] = outline[..inside];
        foreach (var chunk in items.Chunk(ItemsInPiece))
        {
            // Its own brackets go, and a comma leads on to the next.
            byte[] list = Canonical(chunk, type);
            list[^1] = (byte)',';
            pieces.Add(list.AsMemory(1));
        }

        pieces[^1] = pieces[^1][..^1];
        pieces.Add(outline[inside..]);
    }

    private static byte[] Canonical<T>(T value, JsonTypeInfo<T> type)
    {
        using var document = JsonSerializer.SerializeToDocument(value, type);
        return CanonicalJson.Write(document.RootElement);
    }
}

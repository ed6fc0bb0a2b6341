using System.Text.Json;
using System.Text.Json.Serialization;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Receipts;

/// <summary>Receipts as bytes.</summary>
internal static class ReceiptFile
{
    // Two members of one name would let a reader and the signature check see different receipts.
    private static readonly JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false };

    public static byte[] Sign(Receipt receipt, SigningKey key)
    {
        using var unsigned = JsonSerializer.SerializeToDocument(
            receipt with
            {
                Key = key.PublicKey,
                Signature = null,
            },
            ReceiptJson.Default.Receipt
        );
        byte[] body = CanonicalJson.Write(unsigned.RootElement);
        return [.. body.AsSpan(..^1), .. System.Text.Encoding.ASCII.GetBytes($",\"signature\":\"{key.Sign(body)}\"}}")];
    }

    /// <summary>Reads a receipt however it was saved, with the bytes that its signature should cover.</summary>
    /// <exception cref="FormatException">It is not a receipt.</exception>
    public static (Receipt Receipt, byte[] Signed) Read(ReadOnlySpan<byte> file)
    {
        try
        {
            using var document = JsonDocument.Parse(SavedText.Decode(file), Strict);
            var root = document.RootElement;
            if (
                root.ValueKind != JsonValueKind.Object
                || !root.TryGetProperty("format", out var format)
                || format.ValueKind != JsonValueKind.Number
            )
            {
                throw new FormatException("it is JSON, but not an object with a `format` number");
            }

            if (!format.TryGetDecimal(out decimal version) || version != Receipt.CurrentFormat)
            {
                throw new FormatException(
                    $"it has format {WireText.Excerpt(format.GetRawText())}, and this version reads format {Receipt.CurrentFormat}"
                );
            }

            // The model is read from the signed bytes themselves, so that nothing is checked but what was signed.
            byte[] signed = CanonicalJson.Write(root, without: "signature");
            var receipt = JsonSerializer.Deserialize(signed, ReceiptJson.Default.Receipt)!;
            if (HasNullItem(receipt))
            {
                throw new FormatException("a list in it holds null");
            }

            return (
                receipt with
                {
                    Signature = root.TryGetProperty("signature", out var signature) ? signature.ToString() : null,
                },
                signed
            );
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new FormatException(WireText.Excerpt(problem.Message, 300), problem);
        }
    }

    private static bool HasNullItem(Receipt receipt) =>
        receipt.Seats.Contains(null)
        || receipt.Moves?.Contains(null) == true
        || receipt.Attachments?.Values.Contains(null) == true
        || receipt.Draws?.Any(draw => draw is null || draw.Shares.Contains(null)) == true;
}

internal sealed class VerdictJson()
    : JsonStringEnumConverter<Verdict>(JsonNamingPolicy.CamelCase, allowIntegerValues: false);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(VerdictJson)]
)]
[JsonSerializable(typeof(Receipt))]
internal sealed partial class ReceiptJson : JsonSerializerContext;

using System.Text;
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
        const string Ending = ",\"signature\":\"\"";
        const int SignatureDigits = 128;
        var pieces = CanonicalReceipt.Write(receipt with { Key = key.PublicKey, Signature = null });
        int length = pieces.Sum(piece => piece.Length);
        byte[] file = new byte[length + Ending.Length + SignatureDigits];
        var rest = file.AsMemory();
        foreach (var piece in pieces)
        {
            piece.CopyTo(rest);
            rest = rest[piece.Length..];
        }

        // The signature takes the place of the closing brace that it covers.
        Encoding.ASCII.GetBytes($",\"signature\":\"{key.Sign(file, length)}\"}}", file.AsSpan(length - 1));
        return file;
    }

    /// <summary>Reads a receipt however it was saved, with the bytes that its signature should cover.</summary>
    /// <exception cref="FormatException">It is not a receipt.</exception>
    public static (Receipt Receipt, byte[] Signed) Read(ReadOnlySpan<byte> file)
    {
        using var document = Parse(file);
        var root = document.RootElement;
        try
        {
            ReceiptShape.Demand(root);

            // The model is read from the signed bytes themselves, so that nothing is checked but what was signed.
            byte[] signed = CanonicalJson.Write(root, without: "signature");
            var receipt = JsonSerializer.Deserialize(signed, ReceiptJson.Default.Receipt)!;
            string? signature = root.TryGetProperty("signature", out var member) ? member.ToString() : null;
            return (receipt with { Signature = signature }, signed);
        }
        catch (JsonException problem)
        {
            string member = WireText.Excerpt(problem.Path?.TrimStart('$', '.') ?? "", 100);
            throw new FormatException($"its `{member}` has a value that no receipt has", problem);
        }
        catch (Exception problem) when (problem is InvalidOperationException or ArgumentException)
        {
            throw new FormatException("a text in it is not valid Unicode", problem);
        }
    }

    /// <summary>Reads the JSON of a file, which may have been pasted with its Markdown fence.</summary>
    public static JsonDocument Parse(ReadOnlySpan<byte> file)
    {
        var text = WithoutFence(SavedText.Decode(file).AsMemory().Trim());
        try
        {
            return JsonDocument.Parse(text, Strict);
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException or ArgumentException)
        {
            const string Malformed = "it is not JSON, or was cut short, or has two members of one name";
            throw new FormatException(text.IsEmpty ? "it is empty" : Malformed, problem);
        }
    }

    private static ReadOnlyMemory<char> WithoutFence(ReadOnlyMemory<char> text)
    {
        if (!text.Span.StartsWith('`'))
        {
            return text;
        }

        var inside = text.Trim('`');
        return inside.Span.StartsWith("json", StringComparison.OrdinalIgnoreCase) ? inside["json".Length..] : inside;
    }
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
